load common

# causes: those that are confirmed in `model`, in one line.
causes() {
    mesh-dump singularities model | awk -F '\t' '$9 == 1 { print $6 }' | sort -u | xargs
}

# first_pass ORDER: solve and estimate `deck` to `model`.
first_pass() {
    bdf2mesh deck | assemble --order "$1" | solve | estimate >model
}

@test "a sharp inner corner has no finite peak, and the cure is named" {
    # A quarter of a cross on rollers, pulled along both arms.
    { cube 1 0 0 0 && cube 2 1 0 0 && cube 3 0 1 0 && printf '%s\n' \
        SPC1,1,1,10{0,1,2}{0,1} SPC1,1,2,1{0,1,2}0{0,1} SPC1,1,3,1{0,1,2}{0,1}{0,1} \
        SPC1,1,3,1{0,1}2{0,1} PLOAD4,1,2,-10.,,,,1200,1211 PLOAD4,1,3,-10.,,,,1020,1121; } |
        deck_of 'SPC = 1' 'LOAD = 1' >deck
    run -1 adapt -o model deck
    [[ $output == *'no finite peak'*re-entrant-edge*fillet* ]]
    [[ $(causes) == re-entrant-edge && $(mesh-info -k converged model) == 0 ]]
    for axis in x y; do
        assert_near "$(mesh-dump singularities model | column $axis | head -n 1)" 1 1e-6
    done
}

@test "point supports are singular only if they carry load" {
    local stops=('SPC1,1,123,1000' 'SPC1,1,23,1100' 'SPC1,1,3,1010')
    { cube 1 0 0 0 && printf '%s\n' "${stops[@]}" PLOAD4,1,1,-10.,,,,1100,1111 \
        PLOAD4,1,1,-10.,,,,1000,1011; } | deck_of 'SPC = 1' 'LOAD = 1' >deck
    adapt -q deck >model
    [[ -z $(causes) ]]
    assert_near "$(mesh-info -k peak.vm model)" 10 1e-4%
    grep -v ',1000,1011$' deck >unbalanced
    run -1 adapt -q -o model unbalanced
    [[ $(causes) == *-support* ]]
}

@test "an interface is singular where it reaches the surface, unless the materials strain alike" {
    local poisson
    # Two bricks in series under 10: the sides contract alike only if nu / E is the same.
    for poisson in 0.45 0.125; do
        { cube 1 0 0 0 && cube 2 1 0 0 | sed 's/^CHEXA,2,1/CHEXA,2,2/' && printf '%s\n' \
            PSOLID,2,2 "MAT1,2,500.,,$poisson" SPC1,1,1,10{0,1}{0,1} SPC1,1,2,1{0,1,2}0{0,1} \
            SPC1,1,3,1{0,1,2}{0,1}0 PLOAD4,1,2,-10.,,,,1200,1211; } |
            deck_of 'SPC = 1' 'LOAD = 1' >deck
        first_pass 3
        mesh-dump singularities model | column cause | sort -u >"causes.$poisson"
    done
    [[ $(cat causes.0.45) == material-junction && ! -s causes.0.125 ]]
}

@test "the axis of a spinning sector is its peak, and no line support" {
    awk 'BEGIN {
        print "CORD2C,1,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\nRFORCE,1,0,,1.,0.,0.,1.\nMAT1,2,1000.,,0.,8."
        print "PSOLID,2,2\nGRID,1,,0.,0.,0.\nGRID,2,,0.,0.,.2\nSPC1,1,12,1,2\nSPC1,1,3,1"
        for (i = 1; i <= 7; i++) {
            for (top = 0; top < 2; top++)
                printf "GRID,%d%d,1,1.,%d.,%.1f,1\n", i, top, 20 * (i - 1), top / 5
            printf "SPC1,1,3,%d0\n", i
            if (i < 7)
                printf "CPENTA,%d,2,1,%d0,%d0,2,%d1,%d1\n", i, i, i + 1, i, i + 1
        }
        print "SPC1,1,2,10,11,70,71"
    }' | deck_of 'SPC = 1' 'LOAD = 1' >deck
    adapt -q deck >model
    [[ -z $(causes) ]]
    # At the centre of a disc both stresses are (3 + nu) / 8 rho omega^2 R^2 = 3 (2 pi)^2.
    holds 'abs(a / 118.435253 - 1) <= b' "$(mesh-info -k peak.vm model)" \
        "$(mesh-info -k peak.error model)"
}
