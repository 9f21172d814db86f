load common

@test "counts, bounds and volume are those of the block" {
    # 3 x 2 x 2 bricks have 4 * 3 * 3 = 36 corners and 27 + 24 + 24 = 75 edges.
    make-deck tension --size 6,5,4 --cells 3,2,2 --distort 0.3 | bdf2mesh >model
    [[ $(mesh-info -k elements model) == 12 ]]
    [[ $(mesh-info -k nodes model) == 111 ]]
    [[ $(mesh-info -k dofs model) == 333 ]]
    assert_near "$(mesh-info -k min.x model)" 0 1e-12
    assert_near "$(mesh-info -k max.y model)" 5 1e-12
    assert_near "$(mesh-info -k volume model)" 120 1e-9
}

@test "the volume follows curved edges" {
    # A sixth of a tube, pi (20^2 - 10^2) 5 / 6; four chords give 4 sin(15) (20^2 - 10^2) 5 / 2.
    assert_near "$(make-deck cylinder | bdf2mesh | mesh-info -k volume)" 785.398 0.01%
    assert_near "$(make-deck cylinder --edges linear | bdf2mesh | mesh-info -k volume)" 776.457 1e-3
}

@test "tetrahedra of order p have the unknowns of a grid that is p times finer" {
    make-deck tension --shape tet --cells 2,1,1 --shuffle | bdf2mesh >model
    for p in 1 3 8; do
        [[ $(assemble -p $p model | mesh-info -k dofs) == $((3 * (2 * p + 1) * (p + 1) ** 2)) ]]
    done
}

@test "results are the highest of all subcases, unless one is named" {
    # The energy of a unit cube is stress^2 / 2 E.
    two_pulls | bdf2mesh | assemble | solve | estimate >model
    assert_near "$(mesh-info -k peak.vm model)" 30 1e-8
    assert_near "$(mesh-info -k energy model)" 0.45 1e-10
    [[ $(mesh-info -k peak.subcase model) == 20 && $(mesh-info -k peak.element model) == 7 ]]
    assert_near "$(mesh-info -k peak.vm --subcase 10 model)" 10 1e-8
    assert_near "$(mesh-info -k energy --subcase 10 model)" 0.05 1e-10
    assert_near "$(mesh-info -k reaction.x --subcase 10 model)" -10 1e-8
}

@test "every listed key is listed once, and gives the same value alone" {
    solved cylinder 2 --cells 2,2,1
    estimate model >estimated
    mesh-info estimated >table
    for key in nodes elements volume dofs energy converged peak.{vm,x,y,z,error}; do
        cut -f 1 table | grep -qx "$key"
    done
    [[ -z $(cut -f 1 table | sort | uniq -d) ]]
    while IFS=$'\t' read -r key value; do
        [[ $(mesh-info -k "$key" estimated) == "$value" ]]
    done <table
}

@test "an unknown key or subcase is refused" {
    two_pulls | bdf2mesh >model
    refuses 'colour' mesh-info -k colour model
    refuses 'no subcase 3.*10 20' mesh-info --subcase 3 model
}
