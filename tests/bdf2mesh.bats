#!/usr/bin/env bats
# bdf2mesh as a filter, and what it does with cards that it does not support.

load common
load deck

@test "the example of the manual gives the stress that its pressure applies" {
    sed -n '/^SOL 101/,/^ENDDATA/p' "$ROOT/man/bdf2mesh.1" >deck.bdf
    assert_near "$(bdf2mesh deck.bdf | assemble | solve | mesh-probe --at .5,.5,.5 szz)" 100 1e-7
}

@test "a file, standard input and -o give the same model, in silence" {
    cp "$ROOT/tests/decks/block.bdf" deck.bdf
    run -0 bdf2mesh -o out.spm deck.bdf
    [[ -z $output ]]
    diff <(mesh-dump side_loads out.spm) <(bdf2mesh <deck.bdf | mesh-dump side_loads)
}

@test "a refused deck leaves no output file" {
    deck '' GRID,9,,x
    refuses 'deck.bdf:2' bdf2mesh -o out.spm deck.bdf
    [[ -z $(compgen -G 'out.spm*') ]]
}

@test "what is not a deck is refused" {
    refuses 'cannot open absent.bdf' bdf2mesh absent.bdf
    refuses 'cannot read \.' bdf2mesh .
    refuses 'stdin is empty' bdf2mesh </dev/null
    deck ''
    bdf2mesh deck.bdf >model.spm
    refuses 'model.spm:[0-9]+: binary data' bdf2mesh model.spm
    cube_grids >grids.bdf
    refuses 'no solid elements' bdf2mesh grids.bdf
}

@test "one error lists every unsupported kind with its count and first line" {
    rejects 'CBAR \(2, first deck.bdf:3\), unknown card CWHAT \(1, deck.bdf:4\), .*--partial' \
        LOAD=1 CBAR,2,2,1,2 CWHAT,3 CBAR,4,2,2,3 MOMENT,1,7,,1.,1.
    grep -F 'MOMENT that would turn a grid of a solid (1, deck.bdf:6)' refused.err
}

@test "the remedy survives a list too long for one message" {
    mapfile -t cards < <(seq -f 'CARD%g,1' 300)
    rejects 'and [0-9]+ more .*--partial' '' "${cards[@]}"
}

@test "--partial keeps every grid and the supported cards, and marks the model" {
    deck LOAD=1 GRID,9,,5.,5.,5. RBAR,2,9,7,123456 FORCE,1,9,,1.,1. FORCE,1,7,,3.,1.
    refuses 'RBAR .*FORCE on a grid that no solid holds \(1, deck.bdf:5\)' bdf2mesh deck.bdf
    run -0 bdf2mesh --partial -o part.spm deck.bdf
    [[ $output == *'warning: the model is partial'*RBAR* ]]
    [[ $(mesh-info -k nodes part.spm) == 9 && $(mesh-info -k partial part.spm) == 1 ]]
    mesh-dump forces part.spm | tail -n +2 | are '1 7 3 0 0'
}

@test "--partial does not mark a model from which nothing is missing" {
    deck ''
    [[ $(bdf2mesh --partial deck.bdf | mesh-info -k partial) == 0 ]]
}

@test "--partial reads a mesh without properties" {
    MESH=cube_grids rejects 'deck.bdf:2: CTETRA 1: property 3 is not defined' '' CTETRA,1,3,1,2,4,5
    bdf2mesh --partial deck.bdf | mesh-dump elements | tail -n +2 | are '1 tetrahedron 3 0 1 2 4 5'
}

@test "cards without effect are counted under -v only" {
    deck 'LOAD=1' FORCE,1,7,,1.,1. PARAM,POST,-1 EIGRL,1 EIGRL,2 MOMENT,2,7,,1.,1. \
        CONM2,2,7,,1. MATT1,1,5
    run -0 bdf2mesh -o out.spm deck.bdf
    [[ -z $output ]]
    run -0 bdf2mesh -v -o out.spm deck.bdf
    [[ $output == *'deck.bdf:5: no effect on the answer: EIGRL (2)'* ]]
}

@test "cards that matter only beside something else are refused beside it" {
    rejects 'CONM1 \(1' LOAD=1 GRAV,1,,1.,1. CONM1,2,7,,1.
    rejects 'MATT1 \(1' 'TEMP(LOAD)=1' TEMPD,1,5. MATT1,1,5
    rejects 'PLOAD4 on an element that is not a solid' LOAD=1 CTRIA3,2,2,1,2,3 PLOAD4,1,2,1.
}

@test "other solutions, commands and parameters that change the answer are refused" {
    rejects 'SOL 106 \(1, deck.bdf:1\)' 'SOL 106;CEND'
    rejects 'ANALYSIS HEAT' 'ANALYSIS = HEAT'
    rejects 'command LAOD' 'LAOD = 1'
    rejects 'command K2GG' 'K2GG = STIFF'
    rejects 'PARAM INREL' '' PARAM,INREL,-2
    rejects 'PARAM INREL' 'PARAM,INREL,-1'
    rejects 'FCTN' '' PSOLID,2,1,,,,,PFLUID CTETRA,2,2,1,2,4,5
    rejects 'GRID of a fluid' '' GRID,9,,0.,0.,0.,-1
    { cube && echo 'BEGIN SUPER=2'; } >deck.bdf
    refuses 'superelement' bdf2mesh deck.bdf
}

@test "the specification names every card and command of the tables" {
    cd "$ROOT"
    for name in $(grep -ho '"[A-Z0-9 ]*"' lib/exchange/deck_{kinds,statement}.c | tr -d '"'); do
        grep -qw "$name" formats/nastran.md || { echo "$name is missing" && false; }
    done
}
