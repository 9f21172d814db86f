# The linear solvers, on generated matrices with known solutions.

load common

@test "the direct solver is exact for any block size and number of threads" {
    unit linear direct
}

@test "slender, nearly incompressible and high-contrast parts are not taken for singular" {
    unit linear ill-conditioned
}

@test "every solver refuses a mechanism, names a row that moves, and prints nothing" {
    run -0 unit linear mechanism
    [[ -z $output ]]
}

@test "iteration finds a mechanism that neither the coarse problem nor the load shows" {
    unit linear hidden-mechanism
}

@test "a negative pivot is reported with its row" {
    run -0 unit linear indefinite
    [[ -z $output ]]
}

@test "iteration meets its tolerance for any order, block size and number of threads" {
    unit linear iterative
}

@test "the tolerance bounds the error in energy even when the preconditioner is poor" {
    unit linear bound
}

@test "a good guess saves the iterations, and a bad one costs none" {
    unit linear guess
}

@test "a zero load gives exactly zero, and tiny and huge loads scale" {
    unit linear load-range
}

@test "threaded solutions repeat to the last bit" {
    unit linear repeats
}

@test "auto factors small systems, iterates on large ones, and falls back when that is slow" {
    unit linear choice
}

# third_level_serves: solve `assembled`, whose stress is 100 throughout, without a coarse factor.
third_level_serves() {
    solve -v assembled 2>said >model
    grep -q 'third level of' said
    [[ $(grep -c 'solver,' said) -eq 1 ]]
    mesh-dump stresses model | column vm | sort -g >range
    assert_near "$(head -n 1 range)" 100 0.001%
    assert_near "$(tail -n 1 range)" 100 0.001%
}

@test "a third level stands in for a large coarse factor, with as few iterations at any size" {
    for cells in 14 20; do
        make-deck tension --size 9,9,9 --cells $cells,$cells,$cells --shape tet --edges linear \
            --distort 0.2 --place | bdf2mesh | assemble --order 2 >assembled
        third_level_serves
        holds 'a <= 45' "$(sed -n 's/.*converged in \([0-9]*\).*/\1/p' said)"
    done
}

@test "a third level that is slow gives way to a factor" {
    make-deck tension --size 9,9,9 --cells 18,18,18 --edges linear --poisson 0.4999 | bdf2mesh |
        assemble | solve -v 2>said >model
    grep -q 'third level of' said
    grep -q 'direct solver' said
    assert_near "$(mesh-probe --at 4,4,4 vm model)" 100 0.001%
}

@test "auto iterates when the factor would not fit, and too little memory is an error" {
    unit linear memory
}
