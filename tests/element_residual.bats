# The element residual method, against the true errors of problems with known solutions.

load common

@test "the estimate follows the true error of a weakly singular bar, for every shape" {
    unit element_residual singular
}

@test "the estimate follows the true error of Lame's sphere on turning rollers, at orders 1 to 6" {
    unit element_residual curved
}

@test "the error is estimated at the highest orders too" {
    unit element_residual highest-orders
}

@test "an exact solution has no error, with two materials, heat, weight and mixed orders" {
    unit element_residual exact
}

@test "a force on a midside node counts in the elements around it, unless a support takes it" {
    unit element_residual midside-force
}

@test "the estimates do not depend on the number of threads" {
    unit element_residual threads
}
