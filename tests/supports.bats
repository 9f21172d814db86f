# Constraints, supports, and what is said of a model that has too few.

load common

@test "eliminated constraints hold whatever the free unknowns are" {
    unit constraints hold
}

@test "a redundant constraint adds nothing, and a contradictory one is counted" {
    unit constraints dependent
}

@test "reduced loads do the same work" {
    unit constraints work
}

@test "clamped and rolling faces are held between their nodes at every order" {
    unit supports flat
}

@test "a curved face on rollers is held ever closer as the order rises" {
    unit supports curved
}

@test "enforced values are interpolated between the nodes of a face" {
    unit supports enforced
}

@test "a side that merely joins two held faces stays free" {
    unit supports joins
}

@test "supports on midside nodes alone hold those nodes and no others" {
    unit supports midside
}

# analyse CASE_CONTROL...: solve the cards on standard input.
analyse() {
    deck_of "$@" >deck
    bdf2mesh -q deck | assemble --order 2 | solve
}

floor=SPC1,1,123,1000,1100,1010,1110

@test "a part that can slide is refused, with the direction" {
    { cube 7 0 0 0 && echo SPC1,1,13,1000,1100,1010,1110; } |
        refuses 'element 7 .*translate along y \(1 rigid motion ' analyse 'SPC = 1'
}

@test "a part that can turn is refused, with the axis" {
    { cube 7 0 0 0 && echo SPC1,1,123,1110,1111; } |
        refuses 'element 7 .*rotate .* along z through \(1, 1, ' analyse 'SPC = 1'
}

@test "a part without supports has six motions" {
    cube 7 0 0 0 | refuses '6 rigid motions' analyse 'TITLE = adrift'
}

@test "a part that hangs on one edge is named, with its hinge" {
    { cube 7 0 0 0 && cube 8 1 0 1 && echo "$floor"; } |
        refuses 'element 8 .*rotate .* along y through \(1, [0-9.]+, 1\)' analyse 'SPC = 1'
}

@test "a part that hangs on one corner has three motions" {
    { cube 7 0 0 0 && cube 8 1 1 1 && echo "$floor"; } |
        refuses 'element 8 .*rotate.*3 rigid motions' analyse 'SPC = 1'
}

@test "a hinge that one more support locks is accepted" {
    { cube 7 0 0 0 && cube 8 1 0 1 && echo "$floor" && echo SPC1,1,3,1201; } |
        analyse 'SPC = 1' >model
}

@test "an unconnected part is named" {
    { cube 7 0 0 0 && cube 8 3 0 0 && echo "$floor"; } |
        refuses 'element 8 .*6 rigid motions.*merge' analyse 'SPC = 1'
}

@test "the subcase whose supports are too few is named" {
    { cube 7 0 0 0 && echo "$floor" && echo SPC1,2,3,1000,1100,1010,1110; } |
        refuses 'subcase 20: ' analyse 'SUBCASE 10' 'SPC = 1' 'SUBCASE 20' 'SPC = 2'
}

@test "a cylinder that is held only radially and axially can spin" {
    make-deck expanded --place | awk '!($1 == "SPC1*" && $3 == 2) {
        if ($1 == "SPC1*" && sub(/2/, "", $3)) $0 = "SPC1,1," $3 "," $4
        print }' | bdf2mesh >model
    refuses 'rotate about the axis.*1 rigid motion ' bash -c 'assemble model | solve'
}

@test "a flat element is refused by its id" {
    { cube 7 0 0 0 | sed '/^GRID/s/,1\.$/,0./' && echo "$floor"; } |
        refuses '(element|CHEXA) 7' analyse 'SPC = 1'
}
