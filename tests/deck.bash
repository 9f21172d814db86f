# Loaded by the suites of the deck reader: a cube to add cards to, and checks of the model.

# The unit cube, as element 1. Its grids are 1 to 4 around z = 0, then 5 to 8 above them.
cube_grids() {
    printf 'GRID,%s\n' 1,,0.,0.,0. 2,,1.,0.,0. 3,,1.,1.,0. 4,,0.,1.,0. \
        5,,0.,0.,1. 6,,1.,0.,1. 7,,1.,1.,1. 8,,0.,1.,1.
}

grids_and_steel() {
    cube_grids
    printf '%s\n' PSOLID,1,1 MAT1,1,2.+5,,.25,2.,1.-5,20.
}

cube() {
    grids_and_steel
    printf '%s\n' CHEXA,1,1,1,2,3,4,5,6 ,7,8
}

# deck CONTROL CARD...: write deck.bdf. CONTROL's lines are separated by semicolons, and the first
# of them is line 1; without any, the first card is line 2. The cube, or what $MESH prints, follows.
deck() {
    {
        [[ -z $1 ]] || tr ';' '\n' <<<"$1"
        printf '%s\n' 'BEGIN BULK' "${@:2}"
        "${MESH:-cube}"
        echo ENDDATA
    } >deck.bdf
}

# rejects PATTERN CONTROL CARD...
rejects() {
    deck "${@:2}"
    refuses "$1" bdf2mesh deck.bdf
}

# warns PATTERN: deck.bdf is read, with a warning that matches.
warns() {
    bdf2mesh deck.bdf 2>&1 >/dev/null | tee /dev/stderr | grep -E "warning: .*$1"
}

# rows TABLE [COLUMNS]: a table of deck.bdf's model, without its header.
rows() {
    bdf2mesh deck.bdf | mesh-dump "$1" | tail -n +2 | cut -f "${2:-1-}"
}

# are ROW...: standard input has these rows, with numbers equal to seven digits.
are() {
    awk -v wanted="$(IFS=';' && echo "$*")" '
        function abs(x) { return x < 0 ? -x : x }
        BEGIN { count = split(wanted, row, ";") }
        {
            wrong = split(row[NR], cell, " ") != NF
            for (i = 1; i <= NF; i++)
                if ($i ~ /^-?[0-9]/ && cell[i] ~ /^-?[0-9]/)
                    wrong += abs($i - cell[i]) > 1e-7 * abs(cell[i]) + 1e-12
                else
                    wrong += $i != cell[i]
            if (wrong)
                print "row " NR " is \"" $0 "\", not \"" row[NR] "\""
            failed += wrong
        }
        END {
            if (NR != count)
                print NR " rows, not " count
            exit failed || NR != count
        }' >&2
}

# contents FILE: all that a deck's model says.
contents() {
    bdf2mesh "$1" >contents.spm || return
    for table in nodes elements frames materials subcases supports enforced forces side_loads \
        temperatures; do
        mesh-dump "$table" contents.spm || return
    done
}

# reads_as_deck FILE: it gives the same model as deck.bdf.
reads_as_deck() {
    contents deck.bdf >wanted.txt && contents "$1" >got.txt && diff wanted.txt got.txt
}
