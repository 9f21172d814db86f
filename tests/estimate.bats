load common

@test "the peak of Lame's cylinder is on its bore" {
    solved cylinder 3 --shape tet
    estimate model >estimated
    holds 'abs(sqrt(a * a + b * b) - 10) < 0.01' \
        "$(mesh-info -k peak.x estimated)" "$(mesh-info -k peak.y estimated)"
    assert_near "$(mesh-info -k peak.vm estimated)" "$(known peak.vm)" 2%
}

@test "a coarse solution is not converged, and that is no failure" {
    solved cylinder 1 --edges linear
    estimate model >estimated
    [[ $(mesh-info -k converged estimated) == 0 ]]
}

@test "an exact solution has no error in energy, and no singularity" {
    solved bending 2 --shape mixed
    estimate model >estimated
    assert_near "$(mesh-info -k energy.error estimated)" 0 1e-4
    [[ $(mesh-dump singularities estimated | wc -l) -eq 1 ]]
}

@test "the error in energy is at least the true one, and at most ten times it" {
    # Under given loads the square of the relative error is 1 - energy / exact energy.
    for shape in brick wedge tet pyramid; do
        solved bending 1 --shape $shape --edges linear --size 20,10,10 --cells 6,3,4
        estimate model >estimated
        holds 'a >= sqrt(1 - b / c) && a <= 10 * sqrt(1 - b / c)' \
            "$(mesh-info -k energy.error estimated)" "$(mesh-info -k energy estimated)" \
            "$(known energy)"
    done
}

@test "turning and renumbering a model change neither its peak nor its error in energy" {
    solved cylinder 3 --shape brick
    estimate model >tidy
    solved cylinder 3 --shape brick --place --shuffle
    estimate model >turned
    for key in peak.vm energy.error; do
        assert_near "$(mesh-info -k $key turned)" "$(mesh-info -k $key tidy)" 0.1%
    done
}

@test "the goal and the tolerance are kept in the model" {
    solved cylinder 2
    estimate --goal energy --tol 0.3% model | refine | assemble | solve | estimate >next
    [[ $(mesh-info -k goal next) == energy ]]
    assert_near "$(mesh-info -k tol next)" 0.003 1e-15
    assert_near "$(estimate --tol 0.02 next | mesh-info -k tol)" 0.02 1e-15
}

@test "estimating one solution again does not make it converge" {
    solved cylinder 2
    estimate --tol 10% model >once
    estimate once | estimate >thrice
    for key in passes converged peak.error; do
        [[ $(mesh-info -k $key thrice) == $(mesh-info -k $key once) ]]
    done
}

@test "a point outside the part, or a point with the energy goal, is refused" {
    solved tension 2
    refuses 'outside' estimate --at 500,0,0 model
    refuses 'energy' estimate --at 1,1,1 --goal energy model
}
