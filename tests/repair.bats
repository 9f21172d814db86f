# Repair of invalid and badly distorted elements.

load common

@test "a good curved mesh is left bit for bit" {
    unit repair good_mesh
}

@test "a tangle of any shape is undone, and the body keeps its volume" {
    unit repair every_shape
}

@test "boundaries, interfaces, supports and forces stay where they are" {
    unit repair loads_and_interfaces
}

@test "a linear temperature field stays the same in space" {
    unit repair temperatures
}

@test "the Jacobian is positive at uniform and at mixed orders" {
    unit repair truncations
}

@test "a valid element that cannot be improved is a flaw, and is not flattened" {
    unit repair distorted
}

@test "a fold that nothing else cures is flattened little more than it must be" {
    unit repair flattening
}

@test "an element that stays folded is an error that names it" {
    unit repair hopeless
}

@test "a loaded midside node does not move with the ends of its edge" {
    unit repair loaded_midside_node
}
