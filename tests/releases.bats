# Model files as earlier releases wrote them; the name begins with the version of the format. They
# are never written again. `mesh-dump commands` tells how each was made.

load common

OLD=$ROOT/tests/models

@test "every section of a file of version 1 is read, with all its rows and columns" {
    for old in "$OLD"/1-*.spm; do
        cp "$old" model
        unit file whole
    done
}

@test "the estimate of a glued tube of version 1 is there, and can be carried on" {
    # Lame's stresses at the bore are -100, 500 / 3, and a quarter of their sum.
    holds 'abs(a / 231.5407 - 1) < b && b < 0.05' \
        "$(mesh-info -k point.vm "$OLD/1-tube.spm")" "$(mesh-info -k point.error "$OLD/1-tube.spm")"
    assert_near "$(adapt -q --tol 0.3% "$OLD/1-tube.spm" | mesh-info -k point.vm)" 231.5407 0.3%
}

@test "the system and the ties of a beam of version 1 give pure bending" {
    # M = 2 on a unit square: M c / I = 12. Its root is moved by 0.5.
    solve "$OLD/1-beam.spm" >model
    assert_near "$(mesh-probe --at 2,0.5,1 sxx model)" 12 1e-6
    assert_near "$(mesh-probe --at 2,0.5,0.5 ux model)" 0.5 1e-6
}

@test "a breakout, imported results and groups of version 1 give their uniform stresses" {
    for case in breakout:100 gmsh:60; do
        assemble --order 3 "$OLD/1-${case%:*}.spm" | solve | mesh-dump stresses | column vm >all
        assert_near "$(highest <all)" "${case#*:}" 1e-6
    done
    assert_near "$(mesh-probe --at 1,0.5,0.5 sxx "$OLD/1-imported.spm")" 1 1e-6
    [[ $(mesh-dump omitted "$OLD/1-imported.spm") == *CROD* ]]
    [[ $(mesh-dump groups "$OLD/1-gmsh.spm") == *'free end'* ]]
}
