#!/usr/bin/env bats
# The spellings of a deck: encodings, fields, continuations, replication, INCLUDE, and limits.
# shellcheck disable=SC2016 # a $ starts a Nastran comment

load common
load deck

extra_nodes() {
    rows nodes 1-4 | tail -n +9
}

@test "a model is the same in ten random spellings and orders" {
    cp "$ROOT/tests/decks/block.bdf" deck.bdf
    contents deck.bdf | sort >wanted.txt
    for seed in $(seq 10); do
        echo "seed $seed"
        awk -v seed="$seed" -f "$ROOT/tests/decks/respell.awk" deck.bdf >other.bdf
        contents other.bdf | sort | diff wanted.txt -
    done
}

@test "encodings, line ends and gzip do not change the model" {
    deck 'SUBCASE 4;LABEL = Träger, 5 €' '$ Größe'
    for encoding in UTF-16 UTF-16LE UTF-16BE WINDOWS-1252; do
        iconv -f UTF-8 -t "$encoding" deck.bdf >other.bdf
        reads_as_deck other.bdf
    done
    { printf '\xef\xbb\xbf' && sed 's/$/\r/' deck.bdf && printf '\x1a'; } >other.bdf
    reads_as_deck other.bdf
    tr '\n' '\r' <deck.bdf | gzip >other.bdf
    reads_as_deck other.bdf
    [[ $(rows subcases 16) == 'Träger, 5 €' ]]
}

@test "a long title is cut between characters" {
    deck "TITLE = $(printf 'é%.0s' {1..100})"
    [[ $(bdf2mesh deck.bdf | mesh-info -k title) == "$(printf 'é%.0s' {1..63})" ]]
}

@test "cut gzip data is refused" {
    deck ''
    gzip <deck.bdf | head -c -6 >cut.gz
    refuses 'cut.gz: the gzip data is truncated' bdf2mesh cut.gz
}

@test "reals are read in every form" {
    deck '' GRID,9,,7.,.7E1,70.-1 GRID,10,,1.D3,1+3,-1.e-3 GRID,11,,+2,, \
        GRID,12,,0.12345678901234567890123,1.5-30,123456789012345678901234.
    extra_nodes | are '9 7 7 7' '10 1000 1000 -0.001' '11 2 0 0' '12 0.123456789 0 1.23456789e23'
    assert_near "$(extra_nodes | tail -1 | cut -f 3)" 1.5e-30 1e-7%
}

@test "mistyped numbers are refused at their own line" {
    for number in 1.O 1.E . - 1..2 '1. 2' 1.+400 NAN 0x10 1.5+2.; do
        rejects 'deck.bdf:3: GRID 9: X3 reads' '' 'GRID*,9,,0.,0.' "*,$number"
    done
    rejects "GRID 9.: the id reads '9.'" '' GRID,9.
    rejects 'the id reads' '' GRID,99999999999
}

@test "fixed fields are cut by column, and columns 73 on are not data" {
    deck '' 'GRID    9               1.00E+002.00E+003.00E+00                        a,remark 77' \
        'GRID*                 10                1.234567890123452.00000000000000+A' \
        '*A      3.'
    extra_nodes | are '9 1 2 3' '10 1.23456789012345 2 3'
}

@test "a number that spills over its field is refused" {
    rejects "X2 reads '89'" '' 'GRID    9               1.23456789      3.'
    rejects 'between tabs is ambiguous' '' $'GRID\t9\t\t1.234567\t2.\t3.'
    rejects "'GRID 9 0' is not the name of a card" '' 'GRID 9 0 1. 2. 3.'
}

@test "a grid in the marker's columns earns a warning" {
    deck SPC=1 "$(printf '%-8s' SPC1 1 123 1 2 3 4 5 6 7)"
    warns 'deck.bdf:3: SPC1: the number after column 72'
}

@test "a free-field line may run on, unless that is ambiguous" {
    deck SPC=1 SPC1,1,3,1,2,3,4,5,6,7,8
    rows supports 2 | are 1 2 3 4 5 6 7 8
    rejects 'deck.bdf:3: SPC1: data follows the continuation' SPC=1 SPC1,1,3,1,2,3,4,5,6,,8
}

@test "a short line is padded before its continuation" {
    MESH=cube_grids deck '' MAT1,1,10.,,.25 +,7. PSOLID,1,1 CTETRA,1,1,1,2,4,5
    rows materials 1-7 | are '1 10 0.25 0 0 0 7'
}

@test "a small-field line after half a large one goes on from field 6, with a warning" {
    deck '' 'GRID*,9,,1.,2.' '+,3.'
    extra_nodes | are '9 1 2 3'
    warns 'deck.bdf:3: GRID: a small-field line'
}

@test "a marker that looks like a number is a marker" {
    deck SPC=1 +000001,7 SPC1,1,3,1,2,3,4,5,6,+000001
    rows supports 2 | are 1 2 3 4 5 6 7
}

@test "continuations without one clear parent are refused" {
    rejects 'deck.bdf:2: this continuation has no parent' '' +,1,2
    rejects 'deck.bdf:3: this continuation has no parent' '' SPC1,1,3,1,,,,,,+A +B,2
    rejects 'marker \+A is used twice' '' +A,2 SPC1,1,3,1,,,,,,+A SPC1,1,2,1,,,,,,+A
    rejects "deck.bdf:3: GRID 9: '4' follows the 8 data fields" '' GRID,9 ,4
}

@test "replication copies, adds and repeats" {
    deck '' GRID,9,,1.,2.,3. '=,*1,=,*(.5),==' '=(2)' 'GRID,*(10),,=,7.,*-1.' =1
    extra_nodes | are '9 1 2 3' '10 1.5 2 3' '11 2 2 3' '12 2.5 2 3' '22 2.5 7 2' '32 2.5 7 1'
}

@test "wrong or boundless replication is refused" {
    rejects 'deck.bdf:2: .*no card before' '' '=,*1'
    rejects 'deck.bdf:3: GRID: the increment' '' GRID,9,,1. '=,*1.'
    rejects 'nothing may follow ==' '' GRID,9,,1. '=,*1,==,2.'
    rejects 'deck.bdf:4: .*past the limit' '' GRID,9,,1. '=,*1' =9999999
}

@test "INCLUDE nests, relative to the including file, with Windows separators and long names" {
    deck ''
    mkdir -p 'job/my parts'
    printf '%s\n' 'BEGIN BULK' "include 'my parts\\" "   mesh.inc' \$ the mesh" ENDDATA >job/a.bdf
    { echo 'INCLUDE grids.inc' && cube | grep -v GRID; } >'job/my parts/mesh.inc'
    cube_grids | gzip >'job/my parts/grids.inc'
    reads_as_deck job/a.bdf
    echo GRID,9,,x >>'job/my parts/mesh.inc'
    refuses 'job/my parts/mesh.inc:6: GRID 9' bdf2mesh job/a.bdf
}

@test "lines are counted on after an INCLUDE" {
    printf '$\n$\n$\n' >remarks.inc
    rejects 'deck.bdf:3: GRID 9' '' "INCLUDE 'remarks.inc'" GRID,9,,x
}

@test "an INCLUDE that is missing, unfinished, circular or too deep is refused" {
    rejects "deck.bdf:2: INCLUDE: cannot find 'gone.inc'" '' "INCLUDE 'gone.inc'"
    rejects 'deck.bdf:2: INCLUDE: write one file name' '' "INCLUDE 'gone.inc"
    rejects 'includes itself' '' 'INCLUDE ./deck.bdf'
    rejects 'not a plain file' '' 'INCLUDE .'
    for i in $(seq 40); do echo "INCLUDE $((i + 1)).inc" >"$i.inc"; done
    rejects '32.inc:1: INCLUDE: past the limit' '' 'INCLUDE 1.inc'
}

@test "text after ENDDATA is ignored, but an included ENDDATA may not hide cards" {
    deck ''
    { cat deck.bdf && printf 'GRID,1,,9.\nINCLUDE gone\n\0\1'; } >other.bdf
    reads_as_deck other.bdf
    printf '%s\n' 'INCLUDE deck.bdf' ENDDATA >other.bdf
    reads_as_deck other.bdf
    printf '%s\n' 'INCLUDE deck.bdf' GRID,9 >other.bdf
    refuses 'deck.bdf:14: ENDDATA .* other.bdf:2' bdf2mesh other.bdf
}

@test "a deck that may be cut short earns a warning" {
    { echo 'BEGIN BULK' && cube; } >deck.bdf
    warns 'no ENDDATA'
}

@test "endless lines and inflation are refused" {
    head -c 1000000 /dev/zero | tr '\0' x >long.bdf
    refuses 'long.bdf:1: the line is past the limit' bdf2mesh long.bdf
    head -c 40000000 /dev/zero | tr '\0' '\n' | gzip >bomb.gz
    refuses 'bomb.gz inflates past the limit' bdf2mesh bomb.gz
}

@test "a no-break space is a blank of one column" {
    deck 'TITLE = A title' 'GRID    9               1.      2.      3.'
    sed 's/ /\xc2\xa0/g' deck.bdf >other.bdf
    reads_as_deck other.bdf
    [[ $(bdf2mesh other.bdf | mesh-info -k title) == 'A title' ]]
}
