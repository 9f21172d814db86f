# The model file: what is refused, and what a filter passes on.

load common

# A model that has been once round the loop, so that it carries a previous pass.
second_pass() {
    make-deck "$1" --cells 2,2,1 --shape mixed | bdf2mesh | assemble | solve | estimate |
        refine --strategy uniform | assemble
}

@test "a file that is cut at any byte is refused" {
    two_pulls | bdf2mesh >model
    unit file cut
}

@test "a file with any one byte changed is refused" {
    two_pulls | bdf2mesh >model
    unit file changed
}

@test "wrong indices and numbers are refused although the checksums are right" {
    second_pass expanded >model
    unit file values
    second_pass heated | solve | estimate >model
    unit file values
}

@test "tables that are too short or missing crash nothing" {
    second_pass expanded >model
    unit file lengths
    second_pass cylinder | solve | estimate >model
    unit file lengths
}

@test "a newer format is refused as newer" {
    two_pulls | bdf2mesh >model
    { head -c 8 model && printf '\143\0\0\0' && tail -c +13 model; } >future
    refuses 'version 99.*newer' mesh-info future
}

@test "two models in one stream are refused" {
    two_pulls | bdf2mesh >model
    cat model model | refuses 'end marker' mesh-info
}

@test "the same commands give the same bytes" {
    second_pass cylinder | solve | estimate >first
    second_pass cylinder | solve | estimate | cmp - first
}

@test "solve drops the matrix" {
    two_pulls | bdf2mesh | assemble >assembled
    grep -qa system.value assembled
    solve assembled >model
    run -1 grep -qa system.value model
}

@test "an unknown section is passed on by every filter" {
    make-deck cylinder | bdf2mesh | add-section --text 'still here' --depends mesh |
        assemble | solve | estimate | refine --strategy uniform | assemble --order 3 >model
    grep -qa 'still here' model
}

@test "an unknown section is dropped when what it depends on changes, and no sooner" {
    solved cylinder 2
    add-section --text 'of the solution' --depends solution model |
        add-section --text 'of the loads' --depends cases | estimate >estimated
    grep -qa 'of the solution' estimated
    refine --strategy uniform estimated >refined
    grep -qa 'of the loads' refined
    run -1 grep -qa 'of the solution' refined
}

@test "a new order drops the solution and the estimate" {
    solved cylinder 2
    estimate model | assemble --order 3 >assembled
    refuses 'solve' mesh-info -k peak.vm assembled
    refuses 'solve' mesh-info -k energy assembled
}

@test "the user's ids survive every filter" {
    make-deck tension --shape mixed --shuffle >deck
    bdf2mesh deck | assemble | solve | estimate | refine --strategy uniform | assemble |
        solve >model
    diff <(awk '$1 == "GRID*" { print $2 }' deck | sort) \
        <(mesh-dump displacements model | column node | sort)
    diff <(awk '/^C(HEXA|PENTA|TETRA|PYRAM)/ { print $2 }' deck | sort) \
        <(mesh-dump elements model | column element | sort)
}

@test "a model records the commands that made it" {
    two_pulls | bdf2mesh | assemble --order 3 | solve --solver=direct | mesh-dump commands >table
    printf '%s\n' command bdf2mesh 'assemble --order 3' 'solve --solver=direct' | diff - table
}
