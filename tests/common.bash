# Loaded by every suite: puts the tools on PATH and provides the assertions.

bats_require_minimum_version 1.5.0

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
PATH=${SP_BIN:-$ROOT/bin}:$PATH
BUILD=${SP_BUILD:-$ROOT/.build/release}

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

# unit PROGRAM TEST: run one test of tests/unit/PROGRAM.c.
unit() {
    "$BUILD/tests/unit/$1" "$2"
}

# holds CONDITION A [B [C]]: the awk condition on a, b and c is true, and all are numbers.
holds() {
    awk -v a="$2" -v b="${3-0}" -v c="${4-0}" "
        function abs(x) { return x < 0 ? -x : x }
        function number(x) { return x ~ /^[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?\$/ }
        BEGIN { exit !(number(a) && number(b) && number(c) && ($1)) }" && return
    echo "false: $1, with a = $2, b = ${3-}, c = ${4-}" >&2
    return 1
}

# assert_near GOT WANTED TOLERANCE: the tolerance is absolute, or relative when it ends in %.
assert_near() {
    case $3 in
    *%) holds 'abs(a - b) <= abs(b) * c / 100' "$1" "$2" "${3%\%}" ;;
    *) holds 'abs(a - b) <= c + 0' "$1" "$2" "$3" ;;
    esac
}

# refuses PATTERN COMMAND...: exit 2, nothing on stdout, and a message that matches.
refuses() {
    local pattern=$1 code=0
    shift
    "$@" >refused.out 2>refused.err || code=$?
    [[ $code -eq 2 && ! -s refused.out ]] && grep -Eq -- "$pattern" refused.err && return
    echo "exit $code, $(wc -c <refused.out) bytes of output, message: $(cat refused.err)" >&2
    return 1
}

PATH=$PATH:$BUILD/tests/tools

# solved PROBLEM ORDER [OPTION...]: write the deck `deck` with make-deck, and solve it to `model`.
solved() {
    make-deck "$1" "${@:3}" >deck
    bdf2mesh deck | assemble --order "$2" | solve >model
}

# known KEY: what the closed form gives for `deck`.
known() {
    awk -v key="$1" '$1 == "$" && $2 == key { print $3 }' deck
}

# column NAME: the values under one heading of the table on standard input.
column() {
    awk -F '\t' -v name="$1" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) at = i; if (!at) exit 1; next }
        { print $at }'
}

# total, highest: of the numbers on standard input; nothing if there are none.
total() {
    awk '{ sum += $1 } END { if (NR) printf "%.15g\n", sum }'
}

highest() {
    sort -g | tail -n 1
}

# cube NUMBER X Y Z: a unit brick at whole coordinates below 9; grid 1ijk is at (i, j, k).
cube() {
    local grids=() corner x y z
    for corner in 000 100 110 010 001 101 111 011; do
        x=$(($2 + ${corner:0:1})) y=$(($3 + ${corner:1:1})) z=$(($4 + ${corner:2:1}))
        grids+=("1$x$y$z")
        echo "GRID,1$x$y$z,,$x.,$y.,$z."
    done
    printf 'CHEXA,%d,1,%d,%d,%d,%d,%d,%d\n,%d,%d\n' "$1" "${grids[@]}"
}

# deck_of CASE_CONTROL...: a deck with E = 1000 and nu = 0.25 around the cards on standard input.
deck_of() {
    printf '%s\n' 'SOL 101' CEND "$@" 'BEGIN BULK' PSOLID,1,1 MAT1,1,1000.,,0.25,1.
    awk '!/^GRID/ || !seen[$0]++'
    echo ENDDATA
}

# two_pulls: a brick on rollers. Subcase 10 gives it sxx = 10, and subcase 20 szz = 30.
two_pulls() {
    { cube 7 0 0 0 && printf '%s\n' \
        SPC1,1,1,1000,1010,1001,1011 SPC1,1,2,1000,1100,1001,1101 SPC1,1,3,1000,1100,1010,1110 \
        PLOAD4,1,7,-10.,,,,1100,1111 PLOAD4,2,7,-30.,,,,1001,1111; } |
        deck_of 'SPC = 1' 'SUBCASE 10' 'LOAD = 1' 'SUBCASE 20' 'LOAD = 2'
}

# limited OPTION VALUE COMMAND...: under a ulimit. Messages go through a pipe, which has none.
limited() {
    { (ulimit "$1" "$2" && exec timeout 60 "${@:3}") 2>&1 >&4 | cat >&2; } 4>&1
}

skip_if_sanitized() {
    ! grep -qa __asan_init "$(command -v solve)" || skip 'the sanitizers need all address space'
}
