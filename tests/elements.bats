# Quadrature, shape functions and elements, for each shape and for all of them mixed.

load common

@test "Gauss's rules integrate every monomial of their degree on every shape" {
    unit basis quadrature
}

@test "the slopes of the shape functions are their derivatives" {
    unit basis slopes
}

@test "the functions of a lower order are the first of a higher" {
    unit basis nested
}

@test "a random field is continuous across every face in every orientation" {
    unit basis continuous
}

@test "linear decks give the textbook's tet4, pyramid5, wedge6 and hex8" {
    unit textbook linear
}

@test "quadratic decks give the textbook's tet10, pyramid13, wedge15 and hex20" {
    unit textbook quadratic
}

@test "distorted, renumbered meshes pass the patch test at the deck's order" {
    unit elements patch
}

@test "distorted, renumbered meshes pass the patch test at random orders from 1 to 8" {
    unit elements patch-random-orders
}

@test "an element of any order has exactly six rigid modes" {
    unit elements rigid-modes
}

@test "a polynomial displacement of the element's order is found exactly" {
    unit manufactured polynomials
}

@test "a polynomial of the next degree is not" {
    unit manufactured higher-polynomials
}

@test "the stress of a smooth problem converges exponentially with the order" {
    unit manufactured exponential
}

@test "the direct and the iterative solver agree" {
    unit elements solvers-agree
}
