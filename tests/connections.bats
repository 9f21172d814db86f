#!/usr/bin/env bats
# shellcheck disable=SC2016 # awk programs are passed as arguments
# RBE2, RBE3, MPC, MOMENT and CONM2, from the deck to the error bar.

load common

ROOT_GRIDS=1000,1010,1001,1011
TIP=1400,1410,1401,1411
CLAMP=SPC1,1,123,$ROOT_GRIDS

# beam CONTROL CARD...: write `deck`, a bar 4 x 1 x 1 along x with E = 1000, nu = 0 and I = 1/12.
# Grid 9 is on its axis, 1 beyond the tip, and grid 8 is 1 before the root.
beam() {
    local control
    IFS=';' read -ra control <<<"$1"
    { for x in 0 1 2 3; do cube $((x + 1)) "$x" 0 0; done && printf '%s\n' "${@:2}"; } |
        sed '1i GRID,8,,-1.,.5,.5\nGRID,9,,5.,.5,.5' | deck_of "${control[@]}" |
        sed "s/,0.25,1.\$/,${POISSON:-0.},${DENSITY:-0.}/" >deck
}

solve_at() {
    bdf2mesh deck | assemble ${1:+--order "$1"} | solve >model
}

# at TABLE GRID COLUMN: of `model`, in its first subcase.
at() {
    mesh-dump "$1" model | awk -v node="$2" 'NR == 1 || $2 == node' | column "$3" | sed -n 1p
}

causes() {
    estimate model | mesh-dump singularities | column cause | sort -u | xargs
}

rejects() {
    beam "${@:2}"
    refuses "$1" bdf2mesh deck
}

RIGID_TIP=RBE2,20,9,123456,$TIP
SPREAD_TIP=$'RBE3,20,,9,123456,1.,123,1400,1410\n,1401,1411'

@test "a moment through an RBE2 or an RBE3 bends a bar purely" {
    # M = 2: the tip turns M L / E I = 0.096, and the outer fibre has M c / I = 12.
    for tie in "$RIGID_TIP" "$SPREAD_TIP"; do
        beam 'SPC=1;LOAD=2' "$CLAMP" "$tie" MOMENT,2,9,,2.,0.,1.,0.
        for order in 2 4; do
            solve_at $order
            assert_near "$(at hubs 9 ry)" 0.096 1e-8
            assert_near "$(at displacements 9 uz)" -0.288 1e-8 # M L^2 / 2 E I, and the overhang
            assert_near "$(mesh-probe --at 4,0.3,1 sxx model)" 12 1e-6
        done
        assert_near "$(estimate --at 3.9,0.5,1 model | mesh-dump errors | column stress_error |
            highest)" 0 1e-5
    done
}

@test "a rigid face stays rigid between its grids, also when it is subdivided" {
    POISSON=0.3 beam 'SPC=1;LOAD=2' "$CLAMP" "$RIGID_TIP" FORCE,2,9,,10.,1.,0.,0.
    solve_at 4
    for _ in 1 2; do
        assert_near "$(mesh-probe --at 4,0.3,0.9 ux model)" "$(at hubs 9 ux)" 1e-10
        assert_near "$(mesh-probe --at 4,0.2,1 uy model)" 0 1e-10
        [[ $(causes) == clamped-edge ]]
        split-mesh --every 3 model | assemble | solve >next && mv next model
    done
}

@test "an RBE3 puts a uniform traction on the face that it covers, also when it is subdivided" {
    POISSON=0.3 beam 'SPC=1;LOAD=2' SPC1,1,1,$ROOT_GRIDS SPC1,1,2,1000,1001 SPC1,1,3,1000 \
        "$SPREAD_TIP" FORCE,2,9,,10.,1.,0.,0.
    solve_at 3
    for _ in 1 2; do
        assert_near "$(mesh-probe --at 4,0,0 vm model)" 10 1e-6
        [[ -z $(causes) ]]
        split-mesh --every 3 model | assemble | solve >next && mv next model
    done
}

# bracket_with AWK: the bundled bracket, rewritten by a program that may call `list`. In it, x, y
# and z are those of a GRID, and the fields of a card are parted by blanks.
bracket_with() {
    awk 'function list(grid) { grids = grids "\n," grid }
        /^GRID/ { x = substr($0, 25, 8) + 0; y = substr($0, 33, 8) + 0; z = substr($0, 41, 8) + 0 }
        '"$1"'
        { print }' "$ROOT/examples/bracket/bracket.bdf"
}

@test "a held RBE2 is a support, also in a turning direction on a recovered surface" {
    # A pin in the hole: held radially by supports, and then by an RBE2 whose grid is clamped.
    local pin='/^SPC1/ && $3 == 2 { next }
        /^GRID/ && ((x - 78) ^ 2 + z ^ 2 - 16) ^ 2 < 1e-4 { list($2); $0 = $0 "       3" }
        /^ENDDATA/ { print "CORD2C,3,,78.,0.,0.,78.,1.,0.\n,79.,0.,0.\nGRID,9999,,70.,9.,1."'
    energies=()
    for card in SPC1,1,1 'SPC1,1,123456,9999\nRBE2,9999,9999,1'; do
        bracket_with "$pin; print \"$card\" grids }" >deck
        bdf2mesh deck | mesh-fit-geometry -q | split-mesh --every 400 | assemble --order 3 |
            solve >model
        energies+=("$(mesh-info -k energy model)")
    done
    assert_near "${energies[@]}" 1e-5%
}

@test "a rigid motion of a reference grid strains nothing on curved faces" {
    bracket_with '/^(SPC1|PLOAD4)/ || loads && /^ / { loads = /^PLOAD4/; next }
        { loads = 0 }
        /^GRID/ && ((x - 78) ^ 2 + z ^ 2 - 16) ^ 2 < 1e-4 { list($2) }
        /^ENDDATA/ { print "GRID,9999,,70.,9.,1.\nRBE2,9999,9999,123" grids
            print "SPC1,1,123456,9999\nSPCD,2,9999,123456,1.-3" }' >deck
    bdf2mesh deck | mesh-fit-geometry -q | assemble --order 3 | solve --solver direct >model
    assert_near "$(mesh-probe --at 77,2,4.5 vm model)" 0 1e-5 # E times the angle is 210
    assert_near "$(mesh-probe --at 10,2,30 ux model)" 0.037 1e-7
}

@test "an RBE3 shares a force by its weights where it covers no face" {
    # A lever: a force at the weighted centre of two grids reaches them as 1 to 3.
    beam 'SPC=1;LOAD=2' "$CLAMP" GRID,7,,4.,.75,0. RBE3,20,,7,123,1.,123,1400,3. ,123,1410 \
        FORCE,2,7,,8.,0.,0.,1.
    solve_at 3
    [[ $(causes) == *-load* ]]
    wanted=$(mesh-info -k energy model)
    beam 'SPC=1;LOAD=2' "$CLAMP" FORCE,2,1400,,2.,0.,0.,1. FORCE,2,1410,,6.,0.,0.,1.
    solve_at 3
    assert_near "$(mesh-info -k energy model)" "$wanted" 1e-6%
}

@test "at the deck's own order an RBE3 weighs grids, not areas" {
    # M = 2 about y reaches the four grids as forces of 1.
    beam 'SPC=1;LOAD=2' "$CLAMP" FORCE,2,{1401,1411},,1.,1. FORCE,2,{1400,1410},,-1.,1.
    solve_at
    wanted=$(at displacements 1401 ux)
    beam 'SPC=1;LOAD=2' "$CLAMP" "$SPREAD_TIP" MOMENT,2,9,,2.,0.,1.,0.
    for order in '' 1; do
        solve_at "$order"
        assert_near "$(at displacements 1401 ux)" "$wanted" 1e-6%
    done
}

@test "an RBE3 that holds another part puts a traction on its face too" {
    beam 'SPC=1;LOAD=2' "$CLAMP" "$(cube 5 6 0 0)" "$SPREAD_TIP" \
        RBE2,21,9,123,1600,1610,1601,1611 PLOAD4,2,5,-10.,,,,1700,1711
    solve_at 3
    assert_near "$(at displacements 1700 ux)" 0.05 1e-9
    # No error is claimed below the solver's noise, a millionth of the stress of 10.
    assert_near "$(estimate model | mesh-dump errors | column stress_error | highest)" 1e-5 1%
}

@test "an RBE3 whose reference grid is only loaded adds no fill" {
    beam 'SPC=1;LOAD=2' "$CLAMP" FORCE,2,1400,,1.,1.
    plain=$(bdf2mesh deck | assemble | mesh-dump matrix | wc -l)
    beam 'SPC=1;LOAD=2' "$CLAMP" RBE3,20,,9,123456,1.,123,1100,THRU ,1411 FORCE,2,9,,1.,1.
    (($(bdf2mesh deck | assemble | mesh-dump matrix | wc -l) == plain + 12)) # two diagonal blocks
}

@test "a reference grid is supported and turned, and has the reactions" {
    # Turning the tip by 0.096 takes the moment 2.
    beam 'SPC=1;LOAD=2' "$RIGID_TIP" RBE2,21,8,123,$ROOT_GRIDS SPC1,1,123456,8 SPC1,1,5,9 \
        SPCD,2,9,5,.096 FORCE,2,9,,3.,1.
    solve_at 3
    assert_near "$(at hubs 9 my)" 2 1e-6
    assert_near "$(at hubs 8 my)" -2 1e-6
    assert_near "$(at reactions 8 fx)" -3 1e-6
    assert_near "$(mesh-info -k reaction.x model)" -3 1e-6
}

@test "a chain of rigid elements in turned frames carries a force and its moment" {
    # Grid 6 is 2 above the axis, so that a pull of 1 there is also the moment 2.
    beam 'SPC=1;LOAD=2' "$CLAMP" CORD2C,3,,1.,2.,3.,2.,4.,5. ,7.,1.,1. GRID,7,,6.,3.,1.,3 \
        GRID,6,,7.,.5,2.5,3 RBE2,10,7,123456,6 RBE2,30,9,123456,7 "$SPREAD_TIP" FORCE,2,6,,1.,1.
    sed -Ei 's/^GRID,14.*/&,3/' deck
    solve_at 3
    assert_near "$(at hubs 6 ry)" 0.096 1e-8
    assert_near "$(mesh-probe --at 4,0.3,1 sxx model)" 13 1e-6
    [[ -z $(causes) ]]
}

@test "an RBE2 holds only its components, and what it leaves idle is fixed" {
    POISSON=0.3 beam 'SPC=1;LOAD=2' SPC1,1,1,$ROOT_GRIDS SPC1,1,2,1000,1001 SPC1,1,3,1000 \
        RBE2,20,9,1,$TIP FORCE,2,9,,10.,1.
    solve_at 3
    assert_near "$(mesh-probe --at 4,1,1 vm model)" 10 1e-6
    assert_near "$(at hubs 9 uy)" 0 0
    sed -i 's/^FORCE.*/MOMENT,2,9,,1.,1./' deck
    bdf2mesh deck >model
    refuses 'subcase 1: a load turns grid 9 in a direction that nothing stiffens' assemble model
}

@test "the independent grid of an RBE2 may be one of its face" {
    beam 'SPC=1;LOAD=2' "$CLAMP" RBE2,20,1400,123,1410,1401,1411 MOMENT,2,1400,,2.,0.,1.,0.
    solve_at 4
    assert_near "$(at hubs 1400 ry)" 0.096 1e-8
    [[ -z $(causes) ]]
}

@test "a part that only ties hold is solved, and one that they leave free is named" {
    beam 'SPC=1;LOAD=2' "$CLAMP" "$(cube 5 6 0 0)" RBE2,20,9,123,$TIP ,1600,1610,1601,1611 \
        PLOAD4,2,5,-10.,,,,1700,1711
    solve_at 2
    assert_near "$(at displacements 1700 ux)" 0.05 1e-9
    beam 'SPC=1' RBE2,21,8,123,$ROOT_GRIDS SPC1,1,12346,8
    bdf2mesh deck | assemble >model
    refuses 'free to rotate about the axis along y through \(-1, .*0.5\) \(1 rigid' solve model
}

@test "MPC sets differ between subcases, and a support takes what an equation passes to it" {
    # The tip is pushed 0.04 by a lever of 2 to 1: the force is 10 there, and 20 at the support.
    beam 'SPC=1;LOAD=2;SUBCASE 1;MPC=5;SUBCASE 2;SUBCASE 3;MPC=6' "$CLAMP" "$RIGID_TIP" \
        MPC,3,9,1,1.,8,1,-2. MPCADD,5,3 MPCADD,6,3,3 SPC1,1,1,8 SPCD,2,8,1,.02
    solve_at 2
    [[ $(mesh-dump subcases model | column support_set | xargs) == '1 2 1' ]]
    assert_near "$(at reactions 8 fx)" 20 1e-7
    assert_near "$(mesh-info --subcase 2 -k energy model)" 0 1e-20
}

@test "an MPC that carries force is a concentrated load" {
    beam 'SPC=1;LOAD=2;MPC=3' "$CLAMP" MPC,3,1400,1,1.,9,1,-1. FORCE,2,9,,1.,1.
    solve_at 3
    [[ $(causes) == *point-load* ]]
}

@test "a CONM2 has its weight, with the moment of its offset and of its inertia" {
    beam 'LOAD=2' "$RIGID_TIP" PARAM,WTMASS,.5 CONM2,30,9,,4.,1. GRAV,2,,10.,0.,0.,-1.
    [[ $(bdf2mesh deck | mesh-dump hub_loads | tail -n +2 | xargs) == '1 9 0 0 -20 0 20 0' ]]
    # Spin w about z: the force is m w^2 r, and the integral of x z dm, 3, gives 3 w^2 about y.
    # Angular acceleration a about z: the force is m a z x r, and the moment a (-3, 0, Izz).
    beam 'SUBCASE 1;LOAD=2;SUBCASE 2;LOAD=3' "$RIGID_TIP" CONM2,30,9,-1,2.,5.,.5,.5 \
        ,7.,0.,8.,3.,0.,9. RFORCE,2,,,.15915494309,0.,0.,1. RFORCE,3,,,0.,0.,0.,1. ,.15915494309
    bdf2mesh deck | mesh-dump hub_loads >loads
    read -r _ _ fx fy _ _ my _ _ _ gx gy _ nx _ nz <<<"$(tail -n +2 loads | xargs)"
    for pair in "$fx 10" "$fy 1" "$my 3" "$gx -1" "$gy 10" "$nx -3" "$nz 9"; do
        assert_near "${pair% *}" "${pair#* }" 1e-8
    done
}

@test "wrong ties are refused with the line, the card and a remedy" {
    rejects 'deck:[0-9]+: RBE2 21: component 1 of grid 1400 is already dependent in the RBE2 at' \
        '' "$RIGID_TIP" RBE2,21,8,1,1400
    rejects 'deck:[0-9]+: RBE2 20: component 3 of grid 1400 is dependent, and is supported too' \
        SPC=1 "$RIGID_TIP" SPC1,1,3,1400
    rejects 'RBE3 20: .* grid 9 is dependent, and is supported' SPC=1 "$SPREAD_TIP" SPC1,1,1,9
    rejects 'deck:[0-9]+: RBE3 20: its grids do not determine .* one line' '' \
        RBE3,20,,9,123456,1.,123,1400,1410
    rejects 'deck:[0-9]+: RBE2 2.: .* depends on itself' '' RBE2,20,9,123456,8 RBE2,21,8,123456,9
    rejects 'MPC 3: .* depends on itself' MPC=3 MPC,3,1400,1,1.,1410,1,1. MPC,3,1410,1,1.,1400,1,2.
    rejects 'MPC 3: A1 is 0' MPC=3 MPC,3,1400,1,0.,1410,1,1.
    rejects 'RBE2 20: grid 77 is not defined' '' RBE2,20,9,123,77
    rejects 'no card belongs to constraint set 4' MPC=4 MPC,3,1400,1,1.
}

@test "what ties cannot do is unsupported, not guessed" {
    rejects 'RBE3 with UM \(1' '' "$SPREAD_TIP" ,UM,1400,123
    rejects 'RBE3 that weighs rotations of a solid' '' RBE3,20,,9,123,1.,123456,1400,1410
    rejects 'RBE2 with thermal expansion' 'TEMP(LOAD)=1' TEMPD,1,5. "$RIGID_TIP,1.-5"
    rejects 'CONM2 that would turn a grid of a solid' LOAD=2 GRAV,2,,1.,1. CONM2,30,1400,,1.,0.,1.
    bdf2mesh -q --partial deck | mesh-dump forces | grep 1400
}
