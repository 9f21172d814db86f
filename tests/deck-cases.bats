#!/usr/bin/env bats
# Supports, loads and temperatures.

load common
load deck

CYLINDER=CORD2C,5,,0.,0.,0.,0.,0.,1.,1.,0.,0.

# pressures ELEMENT PLOAD4: the pressure at each grid of the face, by rising id.
pressures() {
    MESH=grids_and_steel deck LOAD=1 "$1" "PLOAD4,1,1,$2"
    rows side_loads 4,5 | sort -n
}

@test "SPC, SPC1, THRU and SPCADD unite; rotations and loose grids are dropped" {
    deck SPC=9 SPCADD,9,1,2 SPC,1,1,16,,2,2,.5 SPC1,2,3,2,,3 SPC1,2,23456,8,THRU,50 SPC1,2,456,4 \
        SPC1,3,1,5 GRID,20
    rows supports 2,3 | are '1 1' '2 23' '3 3' '8 23'
    rows enforced | are '1 2 2 0.5'
}

@test "subcases that hold the same freedoms share a support set" {
    deck 'SUBCASE 1;SPC=1;SUBCASE 2;SPC=2;SUBCASE 3;SPC=3;SUBCASE 4;SPC=2' \
        SPC1,1,12,1 SPC1,2,12,2 SPC,3,1,1,.5,1,2
    rows subcases 2 | are 1 2 1 2
}

@test "an SPCD replaces the value of a support in its own subcase" {
    deck 'SPC=1;SUBCASE 1;LOAD=2;SUBCASE 2' SPC,1,7,12,.5 SPCD,2,7,1,3. LOAD,2,9.,1.,3 \
        FORCE,3,6,,1.,1.
    rows enforced | are '1 7 1 3' '1 7 2 0.5' '2 7 1 0.5' '2 7 2 0.5'
}

@test "wrong supports are refused" {
    rejects 'deck.bdf:3: SPC1 1: grid 17 is not defined' SPC=1 SPC1,1,1,17
    rejects "C reads '127'" SPC=1 SPC1,1,127,1
    rejects 'C names no component' SPC=1 SPC1,1,,1
    rejects '8 THRU 1 holds nothing' SPC=1 SPC1,1,1,8,THRU,1
    rejects 'held at 0 and at 0.5' SPC=1 SPC1,1,1,7 SPC,1,7,1,.5
    rejects 'SPCADD 1: no card belongs to support set 2' SPC=1 SPCADD,1,2
    rejects 'SPCADD 1: it is part of an SPCADD' SPC=1 SPCADD,1,1
    rejects 'SPCD 2: component 1 of grid 7 is not supported' LOAD=2 SPCD,2,7,1,3.
    rejects 'does not pass an SPCD on' LOAD=1 LOAD,1,1.,1.,2 SPCD,2,7,1,3.
}

@test "FORCE is F times N, in its system at the grid" {
    deck LOAD=1 FORCE,1,7,,2.,3.,4. FORCE,1,8,5,2.,1.,3. "$CYLINDER"
    rows forces | are '1 7 6 8 0' '1 8 -6 2 0'
}

@test "FORCE1 and FORCE2 take only their direction from grids" {
    deck LOAD=1 FORCE1,1,7,2.,1,3 FORCE2,1,8,5.,1,3,1,2
    rows forces | are '1 7 1.41421356 1.41421356 0' '1 8 0 0 -5'
}

@test "PLOAD is shared among its grids, along their right-hand normal" {
    deck LOAD=1 PLOAD,1,12.,5,6,7,8 PLOAD,1,12.,1,4,2
    rows forces 2,5 | are '5 3' '6 3' '7 3' '8 3' '1 -2' '4 -2' '2 -2'
}

@test "LOAD scales and nests" {
    deck LOAD=1 LOAD,1,2.,3.,2,-1.,3 LOAD,2,5.,7.,3 FORCE,3,7,,1.,1.
    rows forces 3 | are 210 -2
}

@test "wrong loads are refused" {
    rejects 'deck.bdf:3: LOAD 1: no card belongs to load set 77' LOAD=1 LOAD,1,1.,1.,77
    rejects 'LOAD 1: it contains itself' LOAD=1 LOAD,1,1.,1.,1
    rejects 'a FORCE has the same set id' LOAD=1 LOAD,1,1.,1.,2 FORCE,{1,2},7,,1.,1.
    rejects 'a size but no direction' LOAD=1 FORCE,1,7,,1.
    rejects 'its grids give no direction' LOAD=1 FORCE2,1,7,1.,1,2,4,3
    rejects 'GRAV 1: CID is curvilinear' LOAD=1 GRAV,1,5,1.,1. "$CYLINDER"
}

@test "PLOAD4 runs counter-clockwise from G1, whatever the element's handedness" {
    for brick in 1,2,3,4,5,6,7,8 5,6,7,8,1,2,3,4; do
        pressures "CHEXA,1,1,$brick" 10.,20.,30.,40.,6,8 | are '5 40' '6 10' '7 20' '8 30'
        pressures "CHEXA,1,1,$brick" 10.,20.,,0.,1,3 | are '1 10' '2 0' '3 10' '4 20'
    done
    for tetrahedron in 1,2,4,5 1,4,2,5; do
        pressures "CTETRA,1,1,$tetrahedron" 10.,20.,30.,,4,1 | are '2 30' '4 10' '5 20'
    done
}

@test "PLOAD4 finds the faces of wedges and pyramids" {
    pressures CPENTA,1,1,1,2,4,5,6,8 10.,20.,30.,,6 | are '5 30' '6 10' '8 20'
    pressures CPENTA,1,1,1,2,4,5,6,8 10.,,,,2,8 | are '2 10' '4 10' '6 10' '8 10'
    pressures CPYRAM,1,1,1,2,3,4,5 10.,,,,2,4 | are '1 10' '2 10' '3 10' '4 10'
    pressures CPYRAM,1,1,1,2,3,4,5 10.,20.,30.,,2,1 | are '1 30' '2 10' '5 20'
}

@test "a directed PLOAD4 is a traction along the unit vector, in its system" {
    deck LOAD=2 LOAD,2,2.,1.,1 PLOAD4,1,1,5.,10.,,,5,7 ,5,3.,0.,4. "$CYLINDER"
    rows side_loads 4- | sort -n | are '5 0 6 0 8 5' '6 0 12 0 16 5' '7 0 6 0 8 5' '8 0 6 0 8 5'
}

@test "a PLOAD4 that names no face is refused" {
    rejects 'deck.bdf:3: PLOAD4 1: .* name no face .*diagonally' LOAD=1 PLOAD4,1,1,1.,,,,1,2
    rejects 'grid 9 is not a corner of element 1' LOAD=1 PLOAD4,1,1,1.,,,,1,9
    rejects 'element 2 is not defined' LOAD=1 PLOAD4,1,2,1.,,,,1,3
    rejects 'THRU and LINE are for shells' LOAD=1 PLOAD4,1,1,1.,,,,THRU,3
}

@test "GRAV is A times N, in its system" {
    deck LOAD=1 GRAV,1,5,2.,3. CORD2R,5,,9.,9.,9.,9.,9.,10. ,9.,10.,9.
    rows subcases 4-6 | are '0 6 0'
}

@test "RFORCE is in revolutions, about an axis through its grid" {
    # About z through (1, 0, 0): w^2 = (2 pi 0.5)^2 outward, and 2 pi (1 / pi) = 2 along theta.
    deck LOAD=1 RFORCE,1,2,,.5,0.,0.,1. ,.318309886
    rows subcases 4-15 | are '-9.8696044 -2 0  9.8696044 -2 0  2 9.8696044 0  0 0 0'
}

@test "TEMPD covers the grids without a TEMP, and the initial set is subtracted" {
    cards=('TEMPD,1,30.,2,5.' 'TEMP,1,2,50.,3,60.' 'TEMP,2,3,15.')
    deck 'TEMP(LOAD)=1' "${cards[@]}"
    rows subcases 3 | are temperature
    rows temperatures 3 | are 30 50 60 30 30 30 30 30
    deck 'TEMP(INIT)=2;SUBCASE 1;TEMPERATURE=1;SUBCASE 2' "${cards[@]}"
    rows subcases 3 | are rise none
    rows temperatures 3 | are 25 45 45 25 25 25 25 25
}

@test "missing or contradictory temperatures are refused" {
    rejects 'deck.bdf:1: .*set 1 has no value for grid 2' 'TEMP(LOAD)=1' TEMP,1,1,5.
    rejects 'deck.bdf:3: TEMP 1: .* both 5 and 6' 'TEMP(LOAD)=1' TEMP,1,1,5.,1,6.
}

@test "sets that multiply without bound are refused" {
    rejects 'expand past the limit' LOAD=1 "LOAD,1,1.$(printf ',1.,2%.0s' {1..4000})" \
        MOMENT,2,7,,1.,1. '==' =9999
}
