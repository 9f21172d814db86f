#!/usr/bin/env bats
# Glue between unmatched meshes.

load common
load blocks

# bars LOAD [GAP]: a bar of 2 x 2 cells glued at x = 4 to one of 3 x 5, and pressed at x = 8.
# Its centre line is the x axis, where the supports in z are, so that it can bend.
bars() {
    block 100 2,2,2 0,0,0 4,1,1 'x-:hold=1 y-:hold=2 x+:region=11'
    block 200 2,3,5 "4${2-},0,0" 8,1,1 "y-:hold=2 x-:region=12 x+:press=$1"
    echo SPC1,1,3,100
}

glued() {
    deck_of SPC=1 LOAD=2 "${1-BGSET=5}" >deck
}

@test "uniform stress crosses glue exactly, at every order" {
    { bars -10 && echo BGSET,5,11,12,.01; } | glued
    for order in 1 2 3 5; do
        model_at "$order"
        mesh-dump stresses model | column vm | sort -g | sed -n '1p;$p' >range
        assert_near "$(head -n 1 range)" 10 0.0001%
        assert_near "$(tail -n 1 range)" 10 0.0001%
    done
    assert_near "$(probe 8,1,1 ux)" 0.08 0.0001% # 10 x 8 / 1000
}

@test "pure bending crosses glue exactly from order 2" {
    { bars 10/-20 && echo BGSET,5,12,11,.01; } | glued # sxx = 20 z - 10
    model_at 2
    assert_near "$(probe 3.99,0.37,0.9 sxx)" 8 0.001%
    assert_near "$(probe 4.01,0.37,0.9 sxx)" 8 0.001%
    assert_near "$(mesh-info -k energy model)" 0.133333333 0.001% # 10^2 / 6000 x 8
}

@test "a gap within the search distance is bridged without stress" {
    { bars -10 .02 && echo BGSET,5,11,12,.05; } | glued
    model_at 3
    assert_near "$(mesh-dump stresses model | column vm | highest)" 10 0.0001%
}

@test "a gap past the search distance is a warning, and leaves the part free" {
    { bars -10 .02 && echo BGSET,5,11,12,.01; } | glued
    bdf2mesh deck 2>said | assemble >assembled
    grep -E 'warning: deck:[0-9]+: a pair glues nothing' said
    refuses 'free to' solve assembled
}

@test "a pair that is listed both ways round is glued once" {
    { bars -10 && printf '%s\n' BGSET,6,11,12 BGSET,7,12,11 BGADD,5,6,7; } | glued
    model_at 2
    assert_near "$(mesh-dump stresses model | column vm | highest)" 10 0.0001%
}

@test "adapt finds no hot spot and no singularity at a flush joint, in stress or energy" {
    { bars -10 && echo BGSET,5,11,12; } | glued
    adapt -q deck >model
    assert_near "$(mesh-info -k peak.vm model)" 10 0.001%
    [ "$(mesh-dump singularities model | wc -l)" -eq 1 ]
    adapt -q --goal energy --tol 0.01% deck >model
}

@test "glue follows subdivision" {
    { bars -10 && echo BGSET,5,11,12; } | glued
    bdf2mesh deck | assemble | solve | estimate | refine --strategy h | assemble | solve >model
    holds 'a > 38' "$(mesh-info -k elements model)"
    assert_near "$(mesh-dump stresses model | column vm | highest)" 10 0.0001%
}

@test "the foot of a block that is glued on a larger one is a re-entrant edge" {
    {
        block 100 1,2,2 0,0,0 2,3,3 'x-:hold=1 y-:hold=2 z-:hold=3 x+:region=11'
        block 200 2,1,1 2,0,0 4,1,1 'y-:hold=2 z-:hold=3 x-:region=12 x+:press=-10'
        echo BGSET,5,11,12
    } | glued
    model_at 3
    assert_near "$(mesh-info -k reaction.x model)" -10 0.0001%
    [ "$(estimate model | mesh-dump singularities | column cause | sort -u)" = re-entrant-edge ]
}

@test "two rings glued along a curved surface have Lame's stress" {
    local sides='y-:hold=2 y+:hold=2 z-:hold=3 z+:hold=3'
    {
        block 100 1,3,1 10,0,0 14,45,4 "$sides x-:press=100 x+:region=11" polar=9
        block 200 1,4,1 14,0,0 20,45,4 "$sides x-:region=12" polar=9
        printf '%s\n' BGSET,5,11,12,.5 CORD2C,9,,0.,0.,0.,0.,0.,1.,1.,0.,0.
    } | glued
    adapt -q --tol 1% deck >model
    # The stresses at the bore are -100, 500 / 3, and a quarter of their sum.
    assert_near "$(mesh-info -k peak.vm model)" 231.5407 1%
}

# msc_glue IGLUE
msc_glue() {
    bars -10 | grep -v BSURFS
    printf '%s\n' BCTABL1,5,3 BCONECT,3,4,,21,22 "BCONPRG,4,,IGLUE,$1" \
        BCBODY1,21,,3D,DEFORM,31 BSURF,31,100,THRU,199 \
        BCBODY1,22,,3D,DEFORM,32 BSURF,32,200,THRU,299
}

@test "MSC's permanent glue joins bodies where they touch" {
    msc_glue 1 | glued BCONTACT=5
    model_at 2
    assert_near "$(probe 8,1,1 ux)" 0.08 0.0001%
}

@test "contact that may slide is refused" {
    msc_glue 0 | glued BCONTACT=5
    refuses 'BCONECT that is not permanent glue.*--partial' bdf2mesh deck
}

@test "a glued region that is missing, or names no face, is refused at its card" {
    { bars -10 && echo BGSET,5,11,13; } | glued
    refuses 'deck:[0-9]+: BGSET 5: 13 is none of BSURFS' bdf2mesh deck
    { bars -10 && printf '%s\n' BGSET,5,11,13 BSURFS,13,,,,200,200,201,100; } | glued
    refuses 'deck:[0-9]+: BSURFS 13: .*face of element 200' bdf2mesh deck
}

@test "a second region with the same id is refused, unless it is a copy" {
    { bars -10 && bars -10 | grep BSURFS && echo BGSET,5,11,12; } | glued
    bdf2mesh deck >model
    { bars -10 && printf '%s\n' BGSET,5,11,12 BSURFS,12,,,,200,200,201,203; } | glued
    refuses 'BSURFS 12: the id 12 is already used at deck:[0-9]+' bdf2mesh deck
}

@test "the search for facing sides misses none" {
    unit balls touching
}
