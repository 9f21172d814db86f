#!/usr/bin/env bats
# The limits of formats/nastran.md and formats/spm.md: what is at one is read, and what is past it
# is refused.

load common
load deck
load blocks

# includes FILE: the cube, with the cards of FILE.
includes() {
    deck "${2-}" "INCLUDE $1"
}

is_read() {
    bdf2mesh -q -o model deck.bdf
}

@test "a file past 2 GB is refused without being read" {
    deck ''
    truncate -s 2000000001 deck.bdf
    refuses 'deck.bdf is past the limit of 2 GB' bdf2mesh deck.bdf
}

@test "gzip data on a pipe is refused once it has inflated too far, although it never ends" {
    head -c 4000000 /dev/zero | tr '\0' '\n' | gzip >member.gz
    cat member.gz{,,,,,,,} >members.gz
    refuses 'stdin inflates past the limit' bdf2mesh < <(while cat members.gz; do :; done)
}

@test "gzip members may be joined and padded, but cards after them are not passed over" {
    deck ''
    { head -n 5 deck.bdf | gzip && tail -n +6 deck.bdf | gzip && head -c 99 /dev/zero; } >other.gz
    reads_as_deck other.gz
    { cube | gzip && echo GRID,9; } >other.gz
    refuses 'other.gz: the gzip data .* followed by something else' bdf2mesh other.gz
}

@test "a line may have 65536 bytes" {
    deck '' "$(printf '$%65535s' x)"
    is_read
    rejects 'deck.bdf:2: the line is past the limit' '' "$(printf '$%65536s' x)"
}

@test "10000 files may be included" {
    touch empty
    seq 9999 | sed 's/.*/INCLUDE empty/' >many
    includes many
    is_read
    echo 'INCLUDE empty' >>many
    refuses 'many:10000: INCLUDE: past the limit' bdf2mesh deck.bdf
}

@test "ids and reals are read up to their limits" {
    deck '' GRID,2147483646,,1.+38
    rows nodes 1,2 | tail -n 1 | are '2147483646 1e38'
    rejects 'the id reads' '' GRID,2147483647
    rejects 'below 1e38' '' GRID,9,,1.1+38
}

@test "a deck may have 10000 subcases" {
    deck "$(seq -f 'SUBCASE %g' 10000)"
    is_read
    rejects 'deck.bdf:10001: SUBCASE: past the limit' "$(seq -f 'SUBCASE %g' 10001)"
}

@test "subcases with the supports of the one before cost no pass over the grids" {
    # 10000 subcases of 60000 grids would be past the limit of expansion.
    deck "SPC = 1;$(seq -f 'SUBCASE %g' 10000)" SPC1,1,123,1 GRID,9 '=,*1' =60000
    rows supports 2 | uniq -c | are '10000 1'
}

# frames COUNT: each system is 1 further along x than the next, and the last than the basic one.
frames() {
    seq "$1" | awk -v last="$1" '{ print "CORD2R," $1 "," ($1 + 1) % (last + 1) ",1.,,,1.,,1.,2." }'
    echo GRID,9,1
}

@test "a chain may have 1000 coordinate systems" {
    includes cards
    frames 1000 >cards
    rows nodes 1,2 | tail -n 1 | are '9 1000'
    frames 1001 >cards
    refuses 'past the limit of 1000' bdf2mesh deck.bdf
}

# loads COUNT: each LOAD doubles the next, and the last a force of 1.
loads() {
    seq "$1" | awk '{ print "LOAD," $1 ",2.,1.," $1 + 1 }'
    echo "FORCE,$(($1 + 1)),7,,1.,1."
}

@test "LOAD cards may nest 16 deep" {
    includes cards 'LOAD = 1'
    loads 16 >cards
    rows forces | are '1 7 65536 0 0'
    loads 17 >cards
    refuses 'past the limit of 16' bdf2mesh deck.bdf
}

@test "a table of a model is never inflated past its stated length, nor stated past its data" {
    make-bomb 10 1000000 | refuses 'orders does not inflate to its length' mesh-info
    make-bomb 2000000000 1000 | refuses 'orders has the wrong length' mesh-info
    make-bomb 3000000000 1000 | refuses 'orders has an impossible header' mesh-info
}

@test "a table of a model that would not fit in memory is refused before it is inflated" {
    skip_if_sanitized
    make-bomb 30000000 32000000 >bomb
    OMP_NUM_THREADS=1 refuses 'orders inflates to 240 MB' limited -v 400000 mesh-info bomb
}

@test "an RBE3 of more than 3000 unknowns may not drive a solid" {
    {
        printf '%s\n' PSOLID,1,1 MAT1,1,1.,,.3 GRID,9,,.3,.2,3. RBE2,2,9,123,107 \
            RBE3,1,,9,123456,1.,123,1000,THRU,2921
        block 100 1,1,1 0,0,3 1,1,4 ''
        block 1000 30,30,1 0,0,0 1,1,1 ''
    } | bdf2mesh >model
    refuses 'element 100 depends on [0-9]+ unknowns, and the limit is 3000' assemble model
}
