#!/usr/bin/env bats
# Export to CalculiX, which must find our displacements. It prints seven digits.

load common
load blocks
load results

# agrees MODEL [TOLERANCE]
agrees() {
    need_calculix
    displacements_of "$1" >wanted
    calculix "$1" >got
    holds 'a < b' "$(gap wanted got)" "${2-2e-6}"
}

@test "CalculiX reproduces a breakout, with its cut, its pressure and its cylindrical supports" {
    for options in '--shape brick' '--shape tet --edges straight'; do
        # shellcheck disable=SC2086
        make-deck cylinder $options --cells 3,4,2 --place | bdf2mesh | assemble | solve |
            breakout --element 1 -n 16 >model
        agrees model
    done
}

@test "CalculiX reproduces every shape, and quadratic pyramids nearly, with a warning" {
    make-deck bending --shape mixed --edges linear --shuffle | bdf2mesh >model
    agrees model
    make-deck weight --shape wedge --shuffle | bdf2mesh >model
    agrees model
    make-deck tension --shape pyramid --cells 2,1,1 | bdf2mesh >model
    agrees model
    make-deck cylinder --shape mixed | bdf2mesh >model
    agrees model 0.01 # the mesh is coarse, and other elements give another answer
    mesh2inp model 2>&1 >/dev/null | grep 'warning: .*pyramids'
}

@test "CalculiX reproduces ties, anisotropy, local supports and all loads, step by step" {
    workshop | bdf2mesh >model
    agrees model
}

@test "CalculiX reproduces elements that lack some midside nodes" {
    { cube 1 0 0 0 | sed '$s/$/,50/' && cube 2 1 0 0 && printf '%s\n' GRID,50,,.5,0.,0. \
        SPC1,1,123,1000,1010,1001,1011 PLOAD4,2,2,1.,,,,1101,1211 TEMPD,3,10.; } |
        deck_of SPC=1 LOAD=2 'TEMP(LOAD)=3' | sed 's/^MAT1.*/&,1.-3,2./' | bdf2mesh >model
    agrees model
}

@test "CalculiX carries a uniform stress through glue whose meshes match" {
    {
        block 100 1,2,2 0,0,0 2,1,1 'x-:hold=1 x+:region=11'
        block 200 1,2,2 2,0,0 4,1,1 'x-:region=12 x+:press=-10'
        printf '%s\n' SPC1,1,23,100 SPC1,1,3,104 BGSET,5,11,12,.01
    } | deck_of SPC=1 LOAD=2 BGSET=5 | bdf2mesh >model
    mesh2inp model 2>&1 >/dev/null | grep 'warning: glue'
    agrees model
}

@test "a title or a label cannot become a keyword" {
    two_pulls | sed 's/^SPC = 1/TITLE = *INCLUDE,INPUT=x\nLABEL = *END STEP\n&/' | bdf2mesh >model
    [[ $(mesh2inp model | grep -c '^\*END STEP') -eq 2 ]]
    [[ $(mesh2inp model | grep INCLUDE) == '** *INCLUDE,INPUT=x' ]]
}

@test "what CalculiX cannot express is refused, and what it does otherwise earns a warning" {
    workshop | sed '/^MPC=3/d; s/^LOAD=20/&\nMPC=3/' | bdf2mesh -q >model
    refuses 'MPC 3 acts only in some subcases' mesh2inp model
    workshop | sed 's/^PSOLID,3,7,4/PSOLID,3,7,5/' | bdf2mesh >model
    refuses 'material 7 .* spherical system 5' mesh2inp model
    workshop | sed 's/^MAT1.*/&,1.-3,20./' | bdf2mesh >model
    refuses 'at node 11.. are free of stress at different' mesh2inp model
    bdf2mesh "$ROOT/tests/decks/block.bdf" | mesh2inp 2>&1 >/dev/null |
        grep 'warning: .*temperature'
}
