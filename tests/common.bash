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
