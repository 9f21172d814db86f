#!/usr/bin/env bats
# Executive and case control: solutions, subcases, defaults and combinations.

load common
load deck

FORCES=('FORCE,1,7,,1.,1.' 'FORCE,2,7,,1.,0.,1.' 'FORCE,3,7,,1.,0.,0.,1.')

@test "a static solution has many spellings" {
    for solution in 101 1 1,0 24 SESTATIC static STATICS 'LINEAR STATIC'; do
        deck "ID A,B;SOL $solution;TIME 5;CEND"
        rows subcases 1 | are 1
    done
}

@test "each control section may be missing" {
    deck 'SOL 101;CEND;LOAD = 1' "${FORCES[0]}"
    for missing in 'SOL|CEND' 'BEGIN' 'SOL|CEND|BEGIN|ENDDATA'; do
        grep -Evw "$missing" deck.bdf >other.bdf
        reads_as_deck other.bdf
    done
    cube >deck.bdf
    rows subcases 1 | are 1
}

@test "a LOAD card is told from a LOAD command without BEGIN BULK" {
    printf '%s\n' 'LOAD 5' 'LOAD    5       2.      3.      1' "${FORCES[0]}" "$(cube)" >deck.bdf
    rows forces | are '1 7 6 0 0'
}

@test "commands above the subcases are defaults, and may be abbreviated" {
    deck 'load=1;subt=Default;SUBC 10;SUBCASE=20;  LOAD = 2;labe = Second;SPCF=ALL;DISP(PLOT)=ALL' \
        "${FORCES[@]}"
    rows forces | are '10 7 1 0 0' '20 7 0 1 0'
    rows subcases 1,16 | are '10 Default' '20 Second'
}

@test "output lists and plotting packets are passed over" {
    deck 'SET 1 = 1,2,;3 THRU 8,;LOAD = 2;OUTPUT(PLOT);FIND SCALE;PLOT STATIC 0' "${FORCES[@]}"
    rows forces | are '1 7 0 1 0'
}

@test "SUBSEQ counts back from the last SUBCASE, and skips SUBCOMs" {
    cases='SUBCASE 1;LOAD=1;SUBCASE 2;LOAD=2;SUBCOM 3;SUBSEQ=2.,;-3.'
    deck "$cases;SUBCASE 4;LOAD=3;SUBCOM 5;SUBSEQ=5.,7." "${FORCES[@]}"
    rows forces | grep '^[35]' | are '3 7 2 0 0' '3 7 0 -3 0' '5 7 0 5 0' '5 7 0 0 7'
}

@test "a SUBCOM scales enforced displacements and the rise in temperature" {
    deck 'SPC=1;SUBCASE 1;TEMP(LOAD)=2;SUBCOM 2;SUBSEQ=3.' SPC,1,7,1,.5 TEMPD,2,30.
    rows enforced | are '1 7 1 0.5' '2 7 1 1.5'
    rows subcases 3 | are temperature rise
    rows temperatures | grep $'\t7\t' | are '1 7 30' '2 7 30' # 3 (30 - TREF), with TREF = 20
}

@test "contradictory or incomplete case control is refused" {
    rejects 'deck.bdf:2: LOAD: another set' 'LOAD=1;LOAD=2' "${FORCES[@]}"
    rejects 'deck.bdf:2: SUBCASE: the id is used twice' 'SUBCASE 1;SUBCASE 1'
    rejects 'deck.bdf:1: LOAD: give one positive integer' 'LOAD=1 SPC=2'
    rejects 'deck.bdf:1: no card belongs to load set 77' LOAD=77
    rejects 'deck.bdf:1: no card belongs to support set 77' SPC=77
    rejects 'deck.bdf:2: SUBCOM 2: give a SUBSEQ' 'SUBCASE 1;SUBCOM 2;SUBSEQ=1.,1.'
    rejects 'SUBCOM of subcases with different supports' \
        'SUBCASE 1;SPC=1;SUBCASE 2;SUBCOM 3;SUBSEQ=1.,1.' SPC1,1,1,1
}

@test "loads that no subcase selects earn a warning" {
    deck '' "${FORCES[1]}"
    warns 'deck.bdf:2: FORCE 2 has no effect.*LOAD = 2'
}
