load common

# assert_all WANTED...: the line on standard input holds these numbers.
assert_all() {
    local got i=0 wanted
    IFS=$' \t' read -ra got
    [[ ${#got[@]} -eq $# ]]
    for wanted; do assert_near "${got[i++]}" "$wanted" 1e-8; done
}

@test "fields come in the order asked for, on one line" {
    # sxx = 10 with E = 1000 and nu = 1/4 gives the strains 0.01, -0.0025, -0.0025.
    two_pulls | bdf2mesh | assemble | solve >model
    mesh-probe -q --at 0.3,0.4,0.8 uz ux uy eyy exx sxx syy vm s1 s3 model |
        assert_all -0.002 0.003 -0.001 -0.0025 0.01 10 0 10 10 0
    mesh-probe --subcase 20 --at 0,0,1 u szz e1 e3 model | assert_all 0.03 30 0.03 -0.0075
}

@test "each shear stress has its own name, and principal values fall" {
    # u = (0, x, 0) / 100 + (0, 0, y) / 50 + (z, 0, 0) / 25, and G = 400.
    for grid in 1{0,1}{0,1}{0,1}; do
        echo "SPC,1,$grid,1,0.0$((4 * ${grid:3:1}))"
        echo "SPC,1,$grid,2,0.0${grid:1:1}"
        echo "SPC,1,$grid,3,0.0$((2 * ${grid:2:1}))"
    done | cat <(cube 1 0 0 0) - | deck_of 'SPC = 1' | bdf2mesh | assemble | solve >model
    mesh-probe --at 0.2,0.5,0.7 sxy syz szx exy eyz ezx model | assert_all 4 8 16 0.005 0.01 0.02
    read -r vm s1 s2 s3 < <(mesh-probe --at 0.2,0.5,0.7 vm s1 s2 s3 model)
    holds 'abs(a * a - 3 * (16 + 64 + 256)) < 1e-6' "$vm"
    holds 'a > b && b > c && abs(a + b + c) < 1e-8' "$s1" "$s2" "$s3"
    holds 'abs(a * b * c - 2 * 4 * 8 * 16) < 1e-6' "$s1" "$s2" "$s3"
}

@test "a point is found in any shape, and on corners, edges and faces" {
    # In pure bending sxx = 20 z - 100. The first point is the apex of a cell's pyramids.
    for shape in brick wedge tet pyramid; do
        solved bending 2 --shape $shape --cells 2,2,2 --shuffle
        for at in 10,5,2.5:-50 0,0,0:-100 40,20,10:100 20,10,7:40 33,0,1:-80 7.1,13.9,6.3:26; do
            assert_near "$(mesh-probe --at "${at%:*}" sxx model)" "${at#*:}" 1e-6
        done
    done
}

@test "results are in the basic system although the supports are cylindrical" {
    # Lame at r = 15, 45 degrees: radial and hoop are 100 (1 -+ 400 / 225) / 3.
    solved cylinder 5
    read -r ux uy sxx sxy < <(mesh-probe --at 10.6066017,10.6066017,2 ux uy sxx sxy model)
    assert_near "$ux" "$uy" 0.1%
    assert_near "$sxx" 33.3333 0.5%
    assert_near "$sxy" -59.2593 0.5%
}

@test "a point just outside is moved onto the mesh with a warning; one far off is refused" {
    solved bending 2
    assert_near "$(mesh-probe --at 20,10,10.3 sxx model 2>said)" 100 1e-6
    grep -q warning said
    refuses 'outside' mesh-probe --at 20,10,30 sxx model
}

@test "a point in a hole is refused" {
    solved cylinder 2
    refuses 'outside' mesh-probe --at 6,3,2 vm model
}

@test "a missing point, a missing field and an unknown field are refused" {
    solved tension 2
    refuses '--at' mesh-probe vm model
    refuses 'field' mesh-probe --at 0,0,0 model
    refuses 'mises.*vm' mesh-probe --at 0,0,0 mises model
    refuses 'element 99' mesh-probe --at 0,0,0 --element 99 vm model
}
