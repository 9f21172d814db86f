#!/usr/bin/env bats
# Grids, coordinate systems, elements and materials.

load common
load deck

volume() {
    bdf2mesh deck.bdf | mesh-info -k volume
}

# material FIELDS: a tetrahedron whose MAT1 has these fields after its id.
material() {
    MESH=cube_grids deck '' "MAT1,1,$1" PSOLID,1,1 CTETRA,1,1,1,2,4,5 "${@:2}"
}

@test "nodes and elements are sorted by id, and loose grids are kept" {
    MESH=grids_and_steel deck '' GRID,99999999,,3. GRID,20,,2. CTETRA,7,1,1,2,4,5 CTETRA,3,1,2,4,5,7
    rows nodes 1 | are 1 2 3 4 5 6 7 8 20 99999999
    rows elements 1 | are 3 7
}

@test "positions follow chains of rectangular, cylindrical and spherical systems" {
    # 5 is cylindrical about x = 10. In it, 6 has its origin at (10, 2, 0) and x along basic y.
    deck '' GRID,9,5,2.,90.,3. GRID,10,6,1.,2.,3. GRID,11,7,2.,60.,90. \
        CORD2R,6,5,2.,90.,0.,2.,90.,1. ,3.,90.,0. CORD2C,5,,10.,0.,0.,10.,0.,1. ,11.,0.,0. \
        CORD2S,7,,0.,0.,0.,0.,0.,1. ,1.,0.,0.
    rows nodes 1-4 | tail -n +9 | are '9 10 2 3' '10 8 3 3' '11 0 1.73205081 1'
}

@test "a CORD1 card defines two systems from grids" {
    deck '' CORD1R,5,2,3,6,6,5,9,8 GRID,9,5,1.,0.,2. GRID,10,6,0.,0.,1.
    # 5 has x along basic z, and z along basic y; the z of 6 runs from (0, 0, 1) to grid 9.
    rows nodes 1-4 | tail -n +9 | are '9 1 2 1' '10 0.447213595 0.894427191 1'
}

@test "GRDSET fills blank fields only" {
    deck '' GRDSET,,5,,,,5,3 CORD2R,5,0,10.,0.,0.,10.,0.,1. ,11.,0.,0. GRID,9,0,1.,0.,0.,0
    rows nodes | sed -n '2p;9p' | are '2 11 0 0 5' '9 1 0 0 0'
    rows supports 3 | are 3 3 3 3 3 3 3 3
}

@test "impossible coordinate systems are refused" {
    rejects 'deck.bdf:2: GRID 9: coordinate system 5 \(CP\) is not defined' '' GRID,9,5
    rejects 'CORD2R 5: its three points lie on one line' '' CORD2R,5,,0.,0.,0.,0.,0.,1. ,0.,0.,2.
    rejects 'CORD1R 5: .* in terms of itself' '' CORD1R,5,9,1,2 GRID,9,5
    rejects 'chain .* past the limit' '' CORD2R,1,2,0.,0.,0.,0.,0.,1.,1. '=,*1,*1,==' =1500
}

@test "every shape has its volume in either handedness" {
    while read -r card wanted; do
        MESH=grids_and_steel deck '' "$card"
        assert_near "$(volume)" "$wanted" 1e-6
    done <<END
CTETRA,1,1,1,2,4,5 0.1666667
CTETRA,1,1,1,4,2,5 0.1666667
CPYRAM,1,1,1,2,3,4,5 0.3333333
CPYRAM,1,1,4,3,2,1,5 0.3333333
CPENTA,1,1,1,2,4,5,6,8 0.5
CPENTA,1,1,5,6,8,1,2,4 0.5
CHEXA,1,1,1,2,3,4,5,6,7,8 1
CHEXA,1,1,5,6,7,8,1,2,3,4 1
END
}

@test "midside nodes stay on their edges when an element is mirrored, and may be omitted" {
    MESH=grids_and_steel deck '' GRID,12,,.5,0.,0. GRID,45,,0.,.5,.5 \
        CTETRA,1,1,1,4,2,5,,0 ,12,,45
    rows elements 5 | are '1 2 4 5 12 0 0 0 0 45'
}

@test "broken elements are refused" {
    rejects 'deck.bdf:3: CHEXA 2: grid 17 is not defined' '' CHEXA,2,1,1,2,3,4,5,6 ,7,17
    rejects 'CHEXA 2: a corner grid is blank' '' CHEXA,2,1,1,2,3,4,5,6
    rejects 'CHEXA 2: grid 3 is named twice; .*CPENTA' '' CHEXA,2,1,1,2,3,3,5,6 ,7,7
    rejects 'CTETRA 2: its corners enclose no volume' '' CTETRA,2,1,1,2,3,4
    rejects "CTETRA 2: '8' follows" '' CTETRA,2,1,1,2,4,5 ,,,,,8
}

@test "an id is defined once, but a card may be repeated exactly" {
    rejects 'deck.bdf:9: GRID 7: the id 7 is already used at deck.bdf:2' '' GRID,7,,2.
    rejects 'CHEXA 1: the id 1 is already used' '' CTETRA,1,1,1,2,4,5
    deck '' GRID,7,,1.,1.,1.
    rows nodes 1 | are 1 2 3 4 5 6 7 8
}

@test "any two of E, G and NU give the third" {
    for constants in 250.,100. 250.,,.25 ,100.,.25 250.,100.,.25; do
        material "$constants"
        rows materials 1-3 | are '1 250 0.25'
    done
    material 250.,50.,.25
    warns 'MAT1 1: G is 50, but E and NU give 100'
}

@test "WTMASS scales the density, and the other constants are kept" {
    material 250.,,.25,8.,1.-5,20. PARAM,WTMASS,.5
    rows materials 1-7 | are '1 250 0.25 4 1e-5 20 0'
}

@test "each element has the material of its property, and unused materials are not read" {
    deck '' CTETRA,2,7,1,2,4,5 PSOLID,7,9 MAT1,9,70.,,.3 MAT1,5,1.
    rows elements 1,3,4 | are '1 1 1' '2 7 9'
    rows materials 1,2 | are '1 200000' '9 70'
}

@test "impossible or missing materials are refused" {
    material 250.,,.5
    refuses "deck.bdf:2: MAT1 1: Poisson's ratio NU is 0.5" bdf2mesh deck.bdf
    material -1.,,.3
    refuses 'must be positive' bdf2mesh deck.bdf
    material 250.
    refuses 'needs two of E, G' bdf2mesh deck.bdf
    rejects 'deck.bdf:3: PSOLID 7: material 9 is not defined' '' CTETRA,2,7,1,2,4,5 PSOLID,7,9
}
