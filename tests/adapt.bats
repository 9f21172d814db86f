# The main job. The closed forms are in support/problems.c.

load common

# is_honest: the error bar of `model` holds the closed form of `deck`, within that one's own doubt.
is_honest() {
    holds "abs(a - b) <= b * (c + $(known doubt) + 1e-9)" \
        "$(mesh-info -k peak.vm model)" "$(known peak.vm)" "$(mesh-info -k peak.error model)"
}

# converges TOLERANCE PROBLEM [OPTION...]
converges() {
    make-deck "${@:2}" >deck
    adapt --tol "$1" deck >model
    [[ $(mesh-info -k converged model) == 1 ]]
    holds 'a <= b' "$(mesh-info -k peak.error model)" "$1"
    is_honest
}

# never_lies PROBLEM [OPTION...]: it may give up, but not with too small an error bar.
never_lies() {
    make-deck "$@" >deck
    adapt --passes 4 deck >model || [[ $? -eq 1 ]]
    is_honest
}

@test "the error bar holds for Lame's cylinder in every shape" {
    for shape in brick wedge tet pyramid mixed; do
        converges 0.01 cylinder --shape $shape --shuffle --place --small-field
    done
}

@test "the error bar holds for a spinning and for a heated cylinder on distorted meshes" {
    converges 0.01 rotor --shape tet --shuffle --distort 0.2 --size 10,30,5
    converges 0.01 heated --shape mixed --shuffle --distort 0.2 --poisson 0.4
}

@test "the error bar holds where three bricks span an octant, and the mapping is the larger error" {
    converges 0.005 sphere --cells 1,1,3 --size 22.2,64.1,10 --distort 0.1 --seed 413495
}

@test "the error bar holds on curved supports, which are not taken for singular" {
    converges 0.01 expanded --shuffle --place --distort 0.2 --small-field
    converges 0.01 sphere-sector --shuffle --place --distort 0.2 --small-field
}

@test "the error bar holds at a tight tolerance" {
    converges 0.001 cylinder --cells 3,12,1
}

@test "a linear mesh is taken to the stress of a hanging block" {
    converges 0.01 weight --shape tet --edges linear --shuffle --place
}

@test "the error bar holds on a cavity" {
    never_lies cavity --cells 3,3,6
}

@test "the error bar holds on flat facets" {
    never_lies cylinder --edges straight --shape tet
    never_lies cylinder --edges linear
}

@test "--at converges the stress at a point" {
    # Lame at r = 15: radial and hoop are 100 (1 -+ 400 / 225) / 3, and axial is 20.
    make-deck cylinder --shape tet | adapt --at 12,9,2 --tol 0.5% >model
    error=$(mesh-info -k point.error model)
    holds 'a <= 0.005' "$error"
    holds 'abs(a - b) <= b * c' "$(mesh-info -k point.vm model)" 103.50242 "$error"
}

@test "--goal energy converges the energy norm" {
    make-deck bending --distort 0.3 --shape mixed --cells 2,2,2 >deck
    adapt --goal energy --tol 0.5% deck >model
    error=$(mesh-info -k energy.error model)
    holds 'a <= 0.005' "$error"
    holds 'abs(1 - a / b) <= c * c + 1e-10' \
        "$(mesh-info -k energy model)" "$(known energy)" "$error"
}

@test "the peak is the highest of all subcases, and the summary gives it" {
    two_pulls | sed 's/-30\./-37.25/' | adapt >model 2>said
    assert_near "$(mesh-info -k peak.vm model)" 37.25 1e-6
    grep -q '37\.25' said
}

@test "the stress under a point load is never said to have converged" {
    { cube 1 0 0 0 && cube 2 1 0 0 && printf '%s\n' SPC1,1,123,1000,1010,1001,1011 \
        FORCE,1,1211,,1.,0.,0.,1.; } | deck_of 'SPC = 1' 'LOAD = 1' >deck
    run -1 adapt --at 2,1,1 --passes 4 -o model deck
    [[ $(mesh-info -k converged model) == 0 ]]
}

@test "out of passes, it writes its best model, says why, and exits 1" {
    make-deck cylinder >deck
    run -1 adapt --tol 0.01% --passes 1 -o model deck
    [[ $output == *--passes* && $(mesh-info -k converged model) == 0 ]]
    assert_near "$(mesh-info -k peak.vm model)" "$(known peak.vm)" 5%
}

@test "out of memory, it writes its best model, says why, and exits 1" {
    make-deck cylinder --cells 2,24,1 --shape tet >deck
    run -1 adapt --tol 0.01% --memory 20M -o model deck
    [[ $output == *memory* && $(mesh-info -k converged model) == 0 ]]
    assert_near "$(mesh-info -k peak.vm model)" "$(known peak.vm)" 10%
}

@test "it goes on from a model that it wrote, named or piped" {
    make-deck cylinder >deck
    run -1 adapt --passes 1 -o first deck
    adapt first >model
    is_honest
    # shellcheck disable=SC2002 # a pipe cannot be read twice, as a file can
    cat first | adapt >model
    is_honest
}

@test "paths may hold spaces and begin with a dash" {
    mkdir 'my work' 'my scratch'
    two_pulls >'-a deck.bdf'
    TMPDIR="$PWD/my scratch" adapt -o 'my work/a model' -- '-a deck.bdf'
    assert_near "$(mesh-info -k peak.vm 'my work/a model')" 30 1e-6
    [[ -z $(ls -A 'my scratch') && $(ls -A 'my work') == 'a model' ]]
}

@test "the failure of a stage stops it with that stage's message alone" {
    mkdir scratch
    cube 7 0 0 0 | deck_of 'TITLE = adrift' >deck
    TMPDIR=$PWD/scratch refuses 'free to' adapt -q deck
    [[ $(wc -l <refused.err) -eq 1 && -z $(ls -A scratch) ]]
}

@test "a wrong value is refused before the input is read" {
    refuses 'tol' adapt --tol lots no-such-deck
    refuses 'passes' adapt --passes 0 no-such-deck
    refuses 'solver' adapt --solver quick no-such-deck
}

@test "a signal ends it, and leaves neither scratch files nor output" {
    mkdir scratch out
    mkfifo pipe
    for signal in TERM HUP USR1 ALRM; do
        TMPDIR=$PWD/scratch adapt -o out/model pipe 3>&- &
        exec 4>pipe # returns once adapt reads, and so has its scratch folder
        [[ -n $(ls -A scratch) ]]
        kill -s $signal $!
        code=0
        wait $! || code=$?
        exec 4>&-
        [[ $(kill -l $code) == "$signal" && -z $(ls -A scratch)$(ls -A out) ]]
    done
}
