load common

estimated() {
    solved "$@"
    estimate --tol 0.1% model >before
}

@test "a uniform refinement raises every order by one" {
    estimated cylinder 2 --shape mixed
    [[ $(refine --strategy uniform before | mesh-dump orders | column order | sort -u) == 3 ]]
}

@test "the next pass has more unknowns, and its energy is nearer the truth" {
    estimated bending 1 --shape mixed --distort 0.2 --edges linear
    refine before | assemble | solve >after
    holds 'a > b' "$(mesh-info -k dofs after)" "$(mesh-info -k dofs before)"
    holds 'a < b && b <= c * (1 + 1e-9)' \
        "$(mesh-info -k energy before)" "$(mesh-info -k energy after)" "$(known energy)"
}

@test "orders rise at the hot spot, and not everywhere" {
    solved cavity 2
    estimate model >before
    element=$(mesh-info -k peak.element before)
    refine --strategy p before | mesh-dump orders >table
    holds 'a > 2' "$(awk -v id="$element" '$1 == id { print $2 }' table)"
    column order <table | grep -x 2
}

@test "no order passes --max-order" {
    estimated cylinder 2
    [[ $(refine --strategy p --max-order 3 before | mesh-info -k order.max) == 3 ]]
}

@test "when no order may rise, refine says so and exits 1" {
    estimated cylinder 2
    run -1 refine --strategy p --max-order 2 -o after before
    [[ $output == *--max-order* && ! -e after ]]
}

@test "when the next pass would not fit in memory, refine says so and exits 1" {
    estimated cylinder 2
    run -1 refine --memory 1K -o after before
    [[ $output == *memory* && ! -e after ]]
}
