# Local models, cut out of solved ones. The closed forms are in support/problems.c.

load common
load blocks

# agrees LOCAL GLOBAL: every node of the first has the displacement that it has in the second.
agrees() {
    mesh-dump displacements "$2" >global.u
    holds 'a < 1e-7' "$(mesh-dump displacements "$1" | awk '
        NR == FNR { for (i = 3; i <= 5; i++) u[$1, $2, i] = $i; next }
        FNR > 1 { for (i = 3; i <= 5; i++) {
            if (($i - u[$1, $2, i]) ^ 2 > worst) worst = ($i - u[$1, $2, i]) ^ 2
            if ($i ^ 2 > most) most = $i ^ 2
        } }
        END { if (most) print sqrt(worst / most) }' global.u -)"
}

# is_honest MODEL: its error bar holds the closed form of `deck`.
is_honest() {
    holds "abs(a - b) <= b * (c + $(known doubt))" \
        "$(mesh-info -k peak.vm "$1")" "$(known peak.vm)" "$(mesh-info -k peak.error "$1")"
}

# bar CONTROL...: a cantilever of 8 x 2 x 2 bricks, with the cards on standard input.
bar() {
    { block 100 8,2,2 0,0,0 8,2,2 'x-:hold=123 z+:press=3/1' && cat; } | deck_of "$@" |
        sed 's/^MAT1.*/&,1.-3,20./' >deck
}

@test "a breakout has the elements that were asked for, and passes the patch test at any order" {
    for shape in tet mixed; do
        solved tension 2 --shape $shape --cells 4,3,3 --distort 0.2 --shuffle
        breakout --at 20,10,5 --elements 40 model >local
        [[ $(mesh-info -k elements local) == 40 ]]
        assemble --order 4 local | solve | mesh-dump stresses | column vm | sort -g >range
        assert_near "$(head -n 1 range)" 100 0.0001%
        assert_near "$(tail -n 1 range)" 100 0.0001%
    done
}

@test "at the global order it repeats every subcase, with the loads and supports inside" {
    printf '%s\n' GRAV,3,,2.,0.,1.,1. TEMPD,4,50. TEMP,4,110,90.,111,70. FORCE,5,120,,3.,1.,1.,0. \
        SPCD,5,100,1,.01 |
        bar SPC=1 'SUBCASE 1' LOAD=2 'SUBCASE 2' LOAD=3 'SUBCASE 3' 'TEMP(LOAD)=4' \
            'SUBCASE 4' LOAD=5
    for order in 1 3; do
        model_at $order
        breakout --keep-loads --at 1,1,1 --elements 14 model | assemble | solve >local
        agrees local model
    done
}

@test "a tie that reaches beyond the cut is replaced by its displacements, and one inside stays" {
    printf '%s\n' GRID,1,,4.,1.,5. RBE2,1,1,123456,156,157,158,161,162 FORCE,2,1,,5.,1.,0.,0. \
        GRID,2,,1.,1.,-2. RBE2,2,2,123456,101,102,110,111 MOMENT,2,2,,4.,0.,0.,1. |
        bar SPC=1 LOAD=2
    model_at 2
    breakout --at 0,1,1 --elements 16 model | assemble | solve >local
    [[ $(mesh-dump ties local | wc -l) -lt $(mesh-dump ties model | wc -l) ]]
    [[ $(mesh-dump ties local | wc -l) -gt 1 ]]
    agrees local model
}

@test "around a cavity it converges to the closed form, and the cut is no surface and no peak" {
    solved cavity 2 --shape tet --shuffle --place
    breakout --elements 700 model | adapt -q --tol 3% >local
    is_honest local
    holds 'a < b' "$(mesh-info -k elements local)" "$(mesh-info -k elements model)"
    [[ $(mesh-dump surfaces local | column kind | sort | xargs) == 'plane plane plane sphere' ]]
}

@test "a hot spot on flat facets is found, though no surface has been recovered" {
    solved cavity 2 --edges linear --cells 2,2,7
    breakout --elements 60 model | adapt -q --tol 10% >local
    is_honest local
}

@test "a cut that is too near is part of the error bar, and more elements are asked for" {
    solved cavity 1 --cells 3,3,6
    run -1 bash -c 'breakout --elements 54 model | adapt -q >local'
    [[ $output == *'breakout --elements'* && $(mesh-info -k verdict local) == near-cut ]]
    is_honest local
    holds 'a > 0.01' "$(mesh-info -k peak.error.cut local)"
}

@test "a part that is cut out of a glued assembly agrees with adapting the whole" {
    local sides='y-:hold=2 y+:hold=2 z-:hold=3 z+:hold=3'
    {
        block 100 2,4,1 10,0,0 14,45,4 "$sides x-:press=100 x+:region=11" polar=9
        block 200 2,5,1 14,0,0 20,45,4 "$sides x-:region=12" polar=9
        printf '%s\n' BGSET,5,11,12,.5 "$POLAR"
    } | deck_of SPC=1 LOAD=2 BGSET=5 >deck
    adapt -q deck >whole
    bdf2mesh deck | mesh-fit-geometry -q | assemble --order 2 | solve | breakout --part >part
    [[ $(mesh-info -k elements part) == 8 ]]
    adapt -q part >local
    assert_near "$(mesh-info -k peak.vm local)" "$(mesh-info -k peak.vm whole)" 0.3%
    assert_near "$(mesh-info -k peak.vm local)" 231.5407 0.3% # as for a ring
}

@test "the place is the peak, a later spot, a point or an element, and the region is connected" {
    { ring 100 0 100 && ring 200 5 60 && echo "$POLAR"; } | deck_of SPC=1 LOAD=2 >deck
    bdf2mesh deck | mesh-fit-geometry -q | assemble --order 2 | solve >model
    [[ $(breakout model | mesh-info -k max.z) == 4 ]]
    for place in --spot=2 --at=15,1,7 --element=205; do
        [[ $(breakout $place model | mesh-info -k min.z) == 5 ]]
    done
    refuses 'no spot 3: the model has 2' breakout --spot 3 model
    refuses 'no solid element 7' breakout --element 7 model
    refuses 'outside' breakout --at 90,0,0 model
    refuses 'give one' breakout --at 15,1,7 --spot 1 model
    refuses 'give one' breakout --part --elements 5 model
    bdf2mesh deck | refuses 'run assemble . solve' breakout
}
