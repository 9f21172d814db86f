#!/usr/bin/env bats
# Every tool on a full disk, a closed pipe, too little memory and a signal: it fails in an orderly
# way, and the file of -o stays as it was.

load common

# The tools that need more than a solved model, each after the file that it can read.
declare -gA uses=(
    [bdf2mesh]='deck bdf2mesh'
    [msh2mesh]='mesh msh2mesh -q'
    [mesh-import]="assembled mesh-import $BATS_FILE_TMPDIR/results"
    [mesh-apply]='estimated mesh-apply --material 1,0.3'
    [solve]='assembled solve'
    [refine]='estimated refine --strategy uniform'
    [mesh-probe]='estimated mesh-probe --at 20,10,5 vm'
    [mesh-dump]='estimated mesh-dump displacements'
    [adapt]='deck adapt -q'
)

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    make-deck tension --cells 2,1,1 >deck
    cp "$(find "$ROOT/tests/meshes" -name '*.msh' | sort | head -n 1)" mesh
    bdf2mesh deck | assemble >assembled
    solve assembled | estimate >estimated
    mesh-dump displacements estimated >results
    make-deck tension --cells 6,6,6 | bdf2mesh >large
}

# for_each_tool CHECK: call it with the tool's command line, with $input set and out/result old.
for_each_tool() {
    local path tool words
    mkdir out scratch
    export TMPDIR=$PWD/scratch
    for path in "$ROOT"/cmd/*.c "$ROOT"/bin/adapt; do
        tool=$(basename "$path" .c)
        read -ra words <<<"${uses[$tool]-estimated $tool}"
        input=$BATS_FILE_TMPDIR/${words[0]}
        echo "trying $tool"
        echo old >out/result
        "$1" "${words[@]:1}"
        [[ $(ls -A out) == result && $(cat out/result) == old && -z $(ls -A scratch) ]]
    done
}

reports_no_room() {
    refuses 'cannot write' limited -f 0 "$@" "$input" -o out/result
    refuses 'cannot write' limited -f 0 "$@" "$input"
    refuses 'cannot write' "$@" "$input" -o /dev/full
}

@test "a disk without room is an error" {
    for_each_tool reports_no_room
}

@test "a disk that fills part of the way leaves no part of a file" {
    mkdir out
    refuses 'cannot write out/model' limited -f 8 assemble -o out/model "$BATS_FILE_TMPDIR/large"
    [[ -z $(ls -A out) ]]
}

# Descriptor 6 is a pipe whose reader has gone.
ends_at_closed_pipe() {
    local code=0
    env --default-signal=PIPE "$@" "$input" >&6 2>said || code=$?
    [[ $code -eq 2 || ($(kill -l $code) == PIPE && ! -s said) ]]
    code=0
    env --ignore-signal=PIPE "$@" "$input" >&6 2>said || code=$?
    [[ $code -eq 2 ]]
    grep -q 'cannot write' said
}

@test "a closed pipe ends a tool in silence, or as an error if SIGPIPE is ignored" {
    mkfifo pipe
    exec 5<>pipe
    exec 6>pipe 5<&-
    for_each_tool ends_at_closed_pipe
}

# SIGKILL is what a process gets when the machine runs out of memory. No script can clean up then,
# and no tool on a file system without nameless files.
dies_of_signals() {
    local signal code signals=(TERM)
    [[ $1 == adapt || ! $(stat -f -c %T .) =~ ^(ext|xfs|btrfs|tmpfs) ]] || signals+=(KILL)
    for signal in "${signals[@]}"; do
        env --default-signal "$@" -o out/result ./pipe 3>&- &
        exec 4>pipe # returns once the tool reads, and so has its draft
        kill -s "$signal" $!
        code=0
        wait $! || code=$?
        exec 4>&-
        [[ $(kill -l $code) == "$signal" ]]
    done
}

@test "a signal ends a tool, and leaves no draft" {
    mkfifo pipe
    for_each_tool dies_of_signals
}

cannot_start() {
    refuses 'out of memory: ulimit -v' limited -v 150000 "$@" "$input" -o out/result
}

@test "too little address space for BLAS is an error, not an endless wait" {
    skip_if_sanitized
    for_each_tool cannot_start
    OMP_NUM_THREADS=1 refuses 'too little for 16 threads' \
        limited -v 1000000 solve --threads 16 "$BATS_FILE_TMPDIR/assembled"
}

# squeezed COMMAND...: give it more and more memory. It fails cleanly until it writes out/model.
squeezed() {
    local megabytes code
    for ((megabytes = 300; megabytes < 1000; megabytes += ${STEP-8})); do
        code=0
        OMP_NUM_THREADS=1 limited -v $((megabytes * 1024)) "$@" -o out/model 2>said || code=$?
        ((code != 0)) || break
        echo "$1 in $megabytes MB: exit $code: $(cat said)"
        [[ $code -eq 2 && -z $(ls -A out) ]]
        grep -q memory said
    done
    mv out/model model
}

@test "memory that runs out at any stage is an error, and never a wrong answer" {
    skip_if_sanitized
    mkdir out
    squeezed assemble --order 3 "$BATS_FILE_TMPDIR/large"
    squeezed solve --solver direct --memory 1000G model
    squeezed estimate model
    assert_near "$(mesh-info -k peak.vm model)" 100 1e-4
}

@test "a table that outgrows the memory is an error, and is never cut short" {
    skip_if_sanitized
    mkdir out
    { cube 1 0 0 0 && echo SPC1,1,123,1000,THRU,1111; } |
        deck_of 'SPC = 1' "$(seq -f 'SUBCASE 10000%04g' 1 9999)" | bdf2mesh >cases
    STEP=1 squeezed mesh-dump supports cases
    [[ $(wc -l <model) -eq $((1 + 9999 * 8)) ]]
}

@test "a thread that cannot start is an error, not a verdict" {
    skip_if_sanitized
    mkdir out
    OMP_NUM_THREADS=2 OMP_STACKSIZE=4G refuses 'Thread creation failed' \
        limited -v 2000000 assemble -o out/model "$BATS_FILE_TMPDIR/large"
    [[ -z $(ls -A out) ]]
}
