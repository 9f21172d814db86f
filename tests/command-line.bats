# What all the tools have in common.

load common

# Each tool with the least that it must be told, after the file that it can read.
uses=(
    'deck bdf2mesh'
    'gmsh msh2mesh'
    'meshed mesh-apply --material 1000,0.3'
    'meshed assemble'
    'assembled solve'
    'solved estimate'
    'estimated refine --strategy uniform'
    'solved mesh-info'
    'solved mesh-probe --at 20,10,5 vm'
    'solved mesh-dump displacements'
    "meshed mesh-import $BATS_FILE_TMPDIR/results"
    'meshed mesh2bdf'
    'meshed mesh2inp'
    'solved breakout --at 20,10,5'
    'deck adapt -q'
)

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    make-deck tension --cells 2,1,1 >deck
    cp "$ROOT/tests/meshes/bar-41.msh" gmsh
    bdf2mesh deck >meshed
    assemble meshed >assembled
    solve assembled >solved
    estimate solved >estimated
    mesh-dump displacements solved >results
}

# for_each_use CHECK: call it with the tool's command line, and with $input set.
for_each_use() {
    local use words
    for use in "${uses[@]}"; do
        read -ra words <<<"$use"
        input=$BATS_FILE_TMPDIR/${words[0]}
        echo "trying ${words[*]:1}"
        "$1" "${words[@]:1}"
    done
}

@test "every tool prints its help and its version, and nothing on stderr" {
    local path tool
    for path in "$ROOT"/cmd/*.c "$ROOT"/bin/{adapt,hotspots}; do
        tool=$(basename "$path" .c)
        "$tool" --help >help 2>said
        grep -q "^usage: $tool " help
        "$tool" --version 2>>said | grep -Eq "^$tool .*[0-9]+\.[0-9]+\.[0-9]+$"
        [[ ! -s said ]]
    done
}

reads_either_way() {
    "$@" <"$input" >piped 2>said
    "$@" - <"$input" >dashed 2>>said
    "$@" "$input" -o named >stdout 2>>said
    [[ -s piped && -s dashed && -s named && ! -s stdout && ! -s said ]]
}

@test "every tool reads stdin or a file, writes stdout or -o, and is silent on success" {
    for_each_use reads_either_way
}

refuses_misuse() {
    refuses 'frobnicate' "$@" --frobnicate "$input"
    refuses 'no/such' "$@" no/such
    refuses 'value' "$@" "$input" --output
    refuses . "$@" "$input" "$input"
    refuses 'no/such' "$@" "$input" -o no/such
}

@test "every tool refuses a wrong option, a missing file and a second file" {
    for_each_use refuses_misuse
}

adds_one_line() {
    refuses . "$@" </dev/null
    [[ $(wc -l <refused.err) -eq 1 ]]
}

@test "after an earlier filter has failed, each adds one line" {
    for_each_use adds_one_line
}

keeps_old_output() {
    mkdir -p out
    echo old >out/result
    head -c 300 "$input" | refuses . "$@" -o out/result
    [[ $(ls -A out) == result && $(cat out/result) == old ]]
}

@test "a failure leaves the file of -o as it was, and nothing beside it" {
    for_each_use keeps_old_output
}

reports_full_disk() {
    local code=0
    "$@" "$input" >/dev/full 2>said || code=$?
    [[ $code -eq 2 ]]
    grep -q 'cannot write' said
}

@test "every tool reports an output that it could not write" {
    for_each_use reports_full_disk
}

@test "-o may name the input" {
    cp "$BATS_FILE_TMPDIR/assembled" model
    solve -o model model
    assert_near "$(mesh-probe --at 20,10,5 vm model)" 100 1e-6
}

@test "no model is written to a terminal" {
    command -v script >/dev/null || skip 'script is not installed'
    cd "$BATS_FILE_TMPDIR"
    for command in 'bdf2mesh deck' 'assemble meshed' 'solve assembled' 'estimate solved' \
        'refine estimated' 'adapt deck'; do
        run -2 script -qec "$command" /dev/null </dev/null
        [[ $output == *terminal* ]]
    done
}

@test "progress shows on a terminal once a run has lasted, and nowhere else" {
    command -v script >/dev/null || skip 'script is not installed'
    slowly="{ sleep 1.5; cat '$BATS_FILE_TMPDIR/meshed'; } | assemble -o model"
    [[ $(script -qec "$slowly" /dev/null </dev/null) == *'assemble: integrating, '*%* ]]
    [[ -z $(script -qec "$slowly -q; $slowly 2>said" /dev/null </dev/null) && ! -s said ]]
}

@test "a tool that lacks its input names the one to run" {
    ln -s "$BATS_FILE_TMPDIR"/* .
    refuses 'run bdf2mesh' assemble deck
    refuses 'run assemble' solve meshed
    refuses 'run assemble . solve' estimate meshed
    refuses 'run solve' estimate assembled
    refuses 'run estimate' refine solved
    refuses 'run solve' mesh-probe --at 0,0,0 vm assembled
    refuses 'run solve' mesh-dump displacements assembled
    refuses 'run estimate' mesh-dump hotspots solved
    refuses 'run estimate' mesh-info -k peak.vm solved
}

@test "a value follows its option after a space or an equals sign" {
    ln -s "$BATS_FILE_TMPDIR"/* .
    [[ $(assemble --order 3 meshed | mesh-info --key order.min) == 3 ]]
    [[ $(assemble --order=4 meshed | mesh-info --key=order.min) == 4 ]]
}

@test "values out of range or of the wrong kind are refused" {
    ln -s "$BATS_FILE_TMPDIR"/* .
    for order in 0 9 2.5 two ''; do refuses order assemble --order "$order" meshed; done
    for tol in 0 -1% 200% nan 1%%; do refuses tol estimate --tol "$tol" solved; done
    for at in 1,2 1,2,3,4 1,,3 1,2,inf; do refuses 'at' mesh-probe --at "$at" vm solved; done
    refuses 'direct' solve --solver quick assembled
    refuses 'threads' solve --threads 0 assembled
    refuses 'memory' solve --memory lots assembled
}

@test "-q silences warnings, and -v adds remarks" {
    two_pulls | bdf2mesh | assemble | solve -v >model 2>said
    [[ -s said ]]
    mesh-probe --at 0,0,0 vm model 2>said
    grep -q warning said
    mesh-probe -q --at 0,0,0 vm model 2>said
    [[ ! -s said ]]
}

@test "one thread and two give the same results" {
    make-deck cylinder --shape mixed --shuffle --density 2 | bdf2mesh >meshed
    for solver in direct iterative; do
        for n in 1 2; do
            assemble -p 3 --threads $n meshed | solve --solver $solver --threads $n |
                estimate --threads $n >model.$n
        done
        for key in energy peak.vm; do
            assert_near "$(mesh-info -k $key model.2)" "$(mesh-info -k $key model.1)" 0.001%
        done
    done
}
