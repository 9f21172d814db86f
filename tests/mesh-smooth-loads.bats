# mesh-smooth-loads: nodal forces back to surface loads.

load common

# bar FORCES: a bar of 1 x 3 x 3 unit bricks on three planes of symmetry. FORCES is an awk
# expression for the force along x on the node of its end at y and z, whose share of the area is a.
bar() {
    awk "
        function id(x, y, z) { return 1 + x + 2 * y + 8 * z }
        function face(x, y, z) {
            return id(x, y, z) \",\" id(x, y + 1, z) \",\" id(x, y + 1, z + 1) \",\" id(x, y, z + 1)
        }
        function force(y, z, a) { return $1 }"'
        BEGIN {
            print "SOL 101\nCEND\nSPC = 1\nLOAD = 2\nBEGIN BULK\nPSOLID,1,1\nMAT1,1,2.+5,,.3"
            for (z = 0; z <= 3; z++) for (y = 0; y <= 3; y++) {
                for (x = 0; x <= 1; x++) {
                    printf "GRID,%d,,%d.,%d.,%d.\n", id(x, y, z), x, y, z
                    held = (x ? "" : 1) (y ? "" : 2) (z ? "" : 3)
                    if (held != "") print "SPC1,1," held "," id(x, y, z)
                }
                f = force(y, z, (y % 3 ? 1 : 0.5) * (z % 3 ? 1 : 0.5))
                if (f) printf "FORCE,2,%d,,%f,1.,0.,0.\n", id(1, y, z), f
                if (y < 3 && z < 3) {
                    split(face(1, y, z), far, ",")
                    print "CHEXA," id(0, y, z) ",1," face(0, y, z) "," far[1] "," far[2]
                    print "," far[3] "," far[4]
                }
            }
            print "ENDDATA"
        }' | bdf2mesh
}

@test "lumped tension gives a uniform stress under a loaded node at order 4" {
    bar '100 * a' | mesh-smooth-loads 2>said | assemble --order 4 | solve >solved
    assert_near "$(mesh-probe --at 1,1,1 sxx solved)" 100 1e-6
    [[ ! -s said ]]
}

@test "-v says what became what, and what stayed" {
    bar '100 * a + 70 * (y == 3 && z == 3)' | mesh-smooth-loads -v 2>said >smooth
    grep -q 'subcase 1: 16 forces .* uniform pressure of -100 on 9 sides' said
    grep -q 'subcase 1: 1 force stays .* node 32' said
    assert_near "$(mesh-dump forces smooth | awk 'NR == 2 { print $3 }')" 70 1e-6
}

@test "forces that fit no smooth traction are spread out with a warning" {
    bar 'a * (y % 2 == z % 2 ? 100 : 40)' | mesh-smooth-loads 2>said >smooth
    grep -q 'warning: subcase 1: .* fit no smooth traction' said
    mesh-dump side_loads smooth >loads
    awk 'NR > 1 && ($6 < 39.9 || $6 > 100.1) { exit 1 } END { if (NR != 37) exit 1 }' loads
}

@test "a line load is left as it is" {
    bar '10 * (y == 1)' >given
    mesh-smooth-loads given >smooth
    [[ $(mesh-dump forces smooth) == "$(mesh-dump forces given)" ]]
    [[ $(mesh-dump forces smooth | wc -l) -eq 5 ]]
}

@test "a second run keeps even the solution" {
    bar '100 * a + 70 * (y == 3 && z == 3)' | mesh-smooth-loads | assemble | solve >solved
    [[ $(mesh-smooth-loads solved | mesh-info -k energy) == "$(mesh-info -k energy solved)" ]]
    holds 'a > 0' "$(mesh-info -k energy solved)"
}

@test "a deck in place of a model is refused" {
    echo 'BEGIN BULK' >deck.bdf
    refuses 'model' mesh-smooth-loads deck.bdf
}

@test "a uniform traction comes back from faces of 3, 4, 6 and 8 nodes" {
    unit smooth traction
}

@test "a pressure on a sphere comes back" {
    unit smooth curved_pressure
}

@test "a linear pressure comes back, though its neutral axis has no forces" {
    unit smooth bending
}

@test "a pressure that follows no simple law comes back" {
    unit smooth parabola
}

@test "different loads that share nodes come back apart" {
    unit smooth neighbours
}

@test "forces that were omitted on held nodes are made up" {
    unit smooth held
}

@test "point and line loads on and beside a patch stay" {
    unit smooth points_and_lines
}

@test "four point loads on the corners of one cell stay" {
    unit smooth corners_of_one_cell
}

@test "equal shares become a uniform traction" {
    unit smooth equal_shares
}

@test "force and moment are kept on a geometry other than the deck's" {
    unit smooth resultants
}
