#!/usr/bin/env bats
# Export to Nastran: read back, the deck is the same problem.

load common
load blocks
load results

# survives MODEL: large fields hold ten digits, and the solver loses a few.
survives() {
    displacements_of "$1" >wanted
    mesh2bdf -q "$1" >exported.bdf
    bdf2mesh exported.bdf >again 2>said
    displacements_of again >got
    [[ ! -s said ]]
    holds 'a < 1e-7' "$(gap wanted got)"
}

@test "every shape keeps its ids, its midside nodes and its loaded faces" {
    for edges in curved linear; do
        make-deck cylinder --shape mixed --shuffle --place --cells 2,2,1 --edges $edges |
            bdf2mesh >model
        survives model
        diff <(mesh-dump elements model) <(mesh-dump elements again)
    done
}

@test "ties, anisotropy, local supports and every kind of load survive in every subcase" {
    workshop | bdf2mesh >model
    survives model
    diff <(mesh-dump ties model | grep RBE) <(mesh-dump ties again | grep RBE)
    [[ $(mesh-dump subcases again | column label | xargs) == Pressed ]]
    awk 'length > 72 { exit 1 }' exported.bdf
}

@test "temperatures survive, also as rises from an initial field" {
    bdf2mesh "$ROOT/tests/decks/block.bdf" >model
    survives model
    sed 's/^SPC = 9/&\nTEMP(INIT) = 8/; s/^ENDDATA/TEMPD,8,5.\nTEMP,8,1,9.\n&/' \
        "$ROOT/tests/decks/block.bdf" | bdf2mesh >model
    survives model
    sed 's/^BEGIN BULK/SUBCOM 3\nSUBSEQ = 1., 2.\n&/' "$ROOT/tests/decks/block.bdf" |
        bdf2mesh >model
    survives model
}

@test "glue survives, with a warning that it is NX's" {
    {
        block 100 1,2,2 0,0,0 2,1,1 'x-:hold=123 x+:region=11'
        block 200 1,3,1 2,0,0 4,1,1 'x-:region=12 x+:region=13'
        block 300 1,1,2 4,0,0 6,1,1 'x-:region=14 z+:press=1'
        printf '%s\n' BGSET,5,11,12,.01 ,,13,14,.01
    } | deck_of SPC=1 LOAD=2 BGSET=5 | bdf2mesh >model
    survives model
    mesh2bdf model 2>&1 >/dev/null | grep 'warning: glue.*NX'
}

@test "the cut of a breakout becomes enforced displacements" {
    make-deck cylinder --shape tet | bdf2mesh | assemble | solve | breakout -n 30 >model
    survives model
    grep -q '^SPCD' exported.bdf
}

@test "subdivided elements get ids of their own, and keep a uniform stress" {
    make-deck tension --cells 1,1,1 | bdf2mesh | assemble | solve | estimate |
        refine --strategy h >model
    mesh2bdf model 2>said | bdf2mesh | assemble | solve >again
    grep 'warning: .* pieces of subdivided elements' said
    assert_near "$(mesh-probe --at 7,3,2 vm again)" 100 1e-5
}

@test "a title cannot run into the next command" {
    two_pulls | sed "s/^SPC = 1/TITLE = $(printf 'ä%.0s' {1..30}),$(printf 'ö%.0s' {1..20})\n&/" |
        bdf2mesh >model
    survives model
    grep -x "TITLE = $(printf 'ä%.0s' {1..30})" exported.bdf
}

@test "what would be another structure, or no deck, is refused" {
    two_pulls | sed 's/^ENDDATA/CROD,9,9,1000,1111\n&/' | bdf2mesh -q --partial >model
    refuses 'partial.*breakout' mesh2bdf model
    two_pulls | grep -v MAT1 | bdf2mesh -q --partial >model
    refuses 'element 7 has no material' mesh2bdf model
    two_pulls | sed 's/,1111/,100000000/' | bdf2mesh >model
    refuses "100000000 is past Nastran's limit" mesh2bdf model
}
