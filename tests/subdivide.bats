# Subdivision, on meshes of every shape with random numbering and random marks.

load common

@test "subdivision leaves no hanging node, and keeps the volume and the surface" {
    unit subdivide_mesh conforming
}

@test "pieces inherit id, property and order; old nodes stay and new ones have fresh ids" {
    unit subdivide_mesh identities
}

@test "tetrahedra do not degenerate under repeated subdivision at a vertex" {
    unit subdivide_mesh distortion
}

@test "grading toward a vertex does not refine the whole mesh" {
    unit subdivide_mesh grading
}

@test "a sheet that crosses itself is split conformingly" {
    unit subdivide_mesh crossing-sheets
}

@test "a twisted ring of wedges is refused, and the model left as it was" {
    unit subdivide_mesh twisted-ring
}

@test "the mapping, the previous solution and the temperature are the same after subdivision" {
    unit subdivide_model fields
}

@test "straight pieces get a mapping of order 1" {
    unit subdivide_model straight
}

@test "loads do the same work after subdivision, and surfaces keep their sides" {
    unit subdivide_model loads
}

@test "subdivided meshes pass the patch test, with the right reaction" {
    unit subdivide_model patch
}

@test "exactly what was held stays held, however the supports meet" {
    unit subdivide_model random-supports
}

@test "a bore that is moved in a cylindrical frame gives Lame's solution after subdivision" {
    unit subdivide_model curved-supports
}
