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

@test "auto iterates when the factor would not fit, and too little memory is an error" {
    unit linear memory
}
