load common

@test "every table has a header and rows of its width" {
    two_pulls | bdf2mesh | assemble >assembled
    solve assembled | estimate >model
    refuses 'nodes.*displacements' mesh-dump
    for table in nodes elements frames materials subcases supports side_loads commands orders \
        displacements stresses strains reactions errors hotspots passes matrix; do
        grep -qw $table refused.err
        [[ $table == matrix ]] && input=assembled || input=model
        mesh-dump $table "$input" |
            awk -F '\t' 'NR == 1 { n = NF } NF != n { bad = 1 } END { exit bad || NR < 2 }'
    done
}

@test "displacements are listed by subcase and node" {
    # Grid 1111 is at (1, 1, 1), so it moves by the strains.
    two_pulls | bdf2mesh | assemble --order 3 | solve | mesh-dump displacements >table
    [[ $(head -n 1 table) == $'subcase\tnode\tux\tuy\tuz' && $(wc -l <table) -eq 17 ]]
    read -r _ _ ux _ uz < <(grep $'^20\t1111\t' table)
    assert_near "$ux" -0.0075 1e-12
    assert_near "$uz" 0.03 1e-12
}

@test "displacements of corner and midside nodes are in the basic system" {
    # A cylinder grows along its radii: x uy = y ux, and x ux + y uy > 0.
    solved cylinder 4 --shape mixed --shuffle
    join <(mesh-dump nodes model | sed 1d | sort) \
        <(mesh-dump displacements model | sed 1d | cut -f 2- | sort) >table
    [[ $(wc -l <table) -eq $(mesh-info -k nodes model) ]]
    awk '($2 * $7 - $3 * $6) ^ 2 >= 1e-6 * ($2 * $6 + $3 * $7) ^ 2 { exit 1 }' table
}

@test "--subcase keeps the rows of one subcase" {
    two_pulls | bdf2mesh | assemble | solve >model
    for table in displacements stresses strains reactions supports side_loads; do
        [[ $(mesh-dump $table --subcase 20 model | column subcase | sort -u) == 20 ]]
    done
}

@test "nodal stresses and strains are those of the closed form" {
    solved bending 3 --shape mixed
    assert_near "$(mesh-dump stresses model | column sxx | highest)" 100 1e-6
    assert_near "$(mesh-dump stresses model | column syy | highest)" 0 1e-6
    assert_near "$(mesh-dump strains model | column eyy | highest)" 0.00015 1e-12
}

@test "reactions add up to the load" {
    solved tension 3 --shape mixed --size 4,3,2 --distort 0.2
    assert_near "$(mesh-dump reactions model | column fx | total)" -600 1e-6
    assert_near "$(mesh-dump reactions model | column fy | total)" 0 1e-6
}

@test "an unknown table is refused" {
    two_pulls | bdf2mesh >model
    refuses 'moods.*displacements' mesh-dump moods model
}
