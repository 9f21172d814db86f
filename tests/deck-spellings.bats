#!/usr/bin/env bats
# One model, written in random spellings and spread over random files, always has the same answer.

load common

# Standard input, in an encoding, with line ends and under a compression chosen by $1.
encode() {
    case $(($1 % 3)) in
    0) cat ;;
    1) sed 's/$/\r/' ;;
    2) tr '\n' '\r' ;;
    esac | case $(($1 / 3 % 5)) in
    0) cat ;;
    1) printf '\xef\xbb\xbf' && cat ;;
    2) iconv -f UTF-8 -t UTF-16 ;;
    3) iconv -f UTF-8 -t UTF-16BE ;;
    4) iconv -f UTF-8 -t WINDOWS-1252 ;;
    esac | if (($1 / 15 % 3)); then cat; else gzip; fi
}

# scatter FOLDER LEVELS LINE...: write FOLDER/deck, with some of its lines, cut anywhere, included.
scatter() {
    local folder=$1 levels=$2 lines=("${@:3}") style=$RANDOM
    local first=$((RANDOM % (${#lines[@]} / 2 + 1))) count=$((${#lines[@]} / 2 - 1))
    local includes=("INCLUDE 'in/deck'" 'include in\deck' $'INCLUDE "in/\n  deck" $ the rest')
    mkdir -p "$folder"
    if ((levels > 0)); then
        scatter "$folder/in" $((levels - 1)) "${lines[@]:first:count}"
        lines=("${lines[@]:0:first}" "${includes[RANDOM % 3]}" "${lines[@]:first+count}")
    fi
    printf '%s\n' "${lines[@]}" | encode "$style" >"$folder/deck"
}

answer() {
    bdf2mesh "$1" 2>said | assemble --order 2 | solve | mesh-dump displacements || return
    ! grep . said >&2
}

# cap SUBCASE COLUMN: the displacement of the cap's leader in `plain`.
cap() {
    awk -v subcase="$1" 'NR == 1 || ($1 == subcase && $2 == 50)' plain | column "$2"
}

@test "the column moves as beam theory says" {
    answer "$ROOT/tests/decks/column.bdf" >plain
    assert_near "$(cap 1 uz)" 0.075 1e-9  # F L / E A
    assert_near "$(cap 2 uz)" -0.12 1e-9  # -p L / E
    assert_near "$(cap 3 uz)" -0.09 1e-9  # -rho g L^2 / 2 E
    assert_near "$(cap 4 uy)" -0.045 1e-9 # -(M / E I) (L^2 / 2 + L), 1 above the cap
    assert_near "$(cap 5 uz)" 0.42 1e-9   # 2 (1.5 * 0.075 + 0.12 - 0.25 * 0.09)
}

@test "the column has the same answer in every spelling; SPELLINGS says how many to try" {
    answer "$ROOT/tests/decks/column.bdf" >plain
    for seed in $(seq "${SPELLINGS:-16}"); do
        echo "seed $seed"
        awk -v seed="$seed" -f "$ROOT/tests/decks/respell.awk" "$ROOT/tests/decks/column.bdf" >text
        mapfile -t lines <text
        RANDOM=$seed
        scatter "$seed" $((seed % 4)) "${lines[@]}"
        answer "$seed/deck" | paste plain - | awk '
            NR > 1 { for (i = 1; i <= 5; i++) wrong += ($i - $(i + 5)) ^ 2 > 1e-18 }
            wrong || NF != 10 { print "differs: " $0; exit 1 }'
    done
}
