load deck
load common # last, for its own cube

MESHES=$ROOT/tests/meshes
material=(--material '1000,0.25')
rollers=(--on root --fix x --on y=0 --fix y --on z=0 --fix z)

# bar OPTION...: apply them to the bar of 3 x 1 x 1, which has all four shapes.
bar() {
    msh2mesh "$MESHES/bar-41.msh" | mesh-apply "$@"
}

# tube OPTION...: the same for the flat facets of a quarter tube, with radii 10 and 20.
tube() {
    msh2mesh "$MESHES/tube.msh" | mesh-apply "${material[@]}" --on x=0 --fix x --on y=0 --fix y \
        --on z=0 --fix z "$@"
}

solution() {
    assemble --order 2 | solve >model
}

# at POINT FIELD [SUBCASE]
at() {
    mesh-probe --at "$1" ${3:+--subcase "$3"} "$2" model
}

@test "a pressure, a traction, a force and a displacement each stretch the bar evenly" {
    for pull in --pressure=-10 --traction=10,0,0 --force=10,0,0 --fix=x=0.03; do
        bar "${material[@]}" "${rollers[@]}" --on 'free end' "$pull" | solution
        mesh-dump stresses model | column sxx | sort -g | sed -n '1p;$p' | are 10 10
        assert_near "$(at 3,1,1 uy)" -0.0025 1e-9
    done
}

@test "a name, a number, a plane and a point select the same surface" {
    bar --on 'free end' --pressure 1 | mesh-dump side_loads | sort >wanted
    for where in surface:2 x=3 x=3.000001 3,0.5,0.5; do
        bar --on $where --pressure 1 | mesh-dump side_loads | sort | diff - wanted
    done
}

@test "pressure on the whole boundary is hydrostatic, on supports at three corners" {
    bar "${material[@]}" --on boundary --pressure 7 --on origin --fix xyz \
        --on x=3,y=0,z=0 --fix y,z --on x=0,y=1,z=0 --fix z | solution
    assert_near "$(at 1.4,0.5,0.2 syy)" -7 1e-6
    assert_near "$(at 1.4,0.5,0.2 vm)" 0 1e-6
}

@test "a curve and two planes hold the same nodes" {
    bar --on edge --fix xz | mesh-dump supports >wanted
    column components <wanted | are 13 13 13
    bar --on z=0,x=0 --fix xz | mesh-dump supports | diff - wanted
}

@test "volumes have their own materials, and act as springs in series" {
    for tip in tip volume:2 property:3; do
        bar --material 1000,0 --on $tip --material 250,0 "${rollers[@]}" --on x=3 --pressure=-10 |
            solution
        assert_near "$(at 3,1,1 ux)" 0.06 1e-9
    done
    bar --material 1000,0 --on tip --material 1000,0 | mesh-dump materials | tail -n +2 |
        cut -f 1,2 | are '1 1000'
    bar --on tip --material 250,0 >half
    refuses '26 of 30 elements have no material' assemble half
}

@test "gravity stretches a hanging bar, with each volume's density" {
    bar --material 1000,0 --density 2 --gravity 10,0,0 --on tip --density 5 "${rollers[@]}" |
        solution
    assert_near "$(at 0,0.5,0.5 sxx)" 90 1e-6
    assert_near "$(at 2.5,0.5,0.3 sxx)" 25 1e-6
}

@test "a traction on an inner face loads only what is behind it" {
    bar --material 1000,0 "${rollers[@]}" --on joint --force 10,0,0 | solution
    assert_near "$(at 0.5,0.5,0.5 sxx)" 10 1e-6
    assert_near "$(at 1.5,0.4,0.3 sxx)" 0 1e-6
}

@test "heat compresses a held bar by E alpha dT, and a gradient bends a free one without stress" {
    heat=("${material[@]}" --expansion 1e-4 --reference-temperature 20)
    bar "${heat[@]}" --temperature 70 "${rollers[@]}" --on x=3 --fix x | solution
    assert_near "$(at 1.5,0.4,0.3 sxx)" -5 1e-6
    bar "${heat[@]}" --temperature 20,0,100,0 --on origin --fix xyz --on x=3,y=0,z=0 --fix yz \
        --on x=0,y=1,z=0 --fix z | solution
    assert_near "$(at 2.5,0.4,0.3 vm)" 0 1e-6
    assert_near "$(at 1,0,0 uy)" 0.01 1e-9 # alpha G x (3 - x) / 2
}

@test "what precedes the first subcase is in all, and subcases held alike share a matrix" {
    bar "${material[@]}" "${rollers[@]}" --on y=1 --pressure 1 \
        --subcase 10 --label pull --on x=3 --pressure=-10 \
        --subcase 20 --on x=3 --fix x --subcase 30 --on z=1 --pressure 3 | solution
    mesh-dump subcases model | tail -n +2 | cut -f 1,2,16 | are '10 1 pull' '20 2' '30 1'
    assert_near "$(at 2,1,1 sxx 10)" 10 1e-6
    assert_near "$(at 2,1,1 sxx 20)" -0.25 1e-6
    assert_near "$(at 2,1,1 szz 30)" -3 1e-6
    assert_near "$(at 2,1,1 syy 30)" -1 1e-6
}

@test "a total force stays what it is when facets become arcs, and when they are split" {
    tube --on z=10 --force 0,0,1000 >faceted
    mesh-fit-geometry -q faceted | assemble --order 3 | solve >model
    assert_near "$(at 10,10,5 szz)" 4.244132 0.01% # over 75 pi; the facets have 2.6% less
    split-mesh faceted | mesh-fit-geometry -q | assemble --order 3 | solve >model
    assert_near "$(mesh-info -k reaction.z model)" -1000 0.01%
}

@test "adapt takes a pressure in the bore through a point to Lame's solution" {
    # Hoop 100, radial -60, and in plane strain axial 10.
    tube --feature-angle 40 --on z=10 --fix z --on 7.07,7.07,5 --pressure 60 |
        adapt -q --tol 3% >model
    assert_near "$(mesh-info -k peak.vm model)" 138.924 3%
}

@test "a fold that may or may not be an edge is warned of" {
    tube --on 7.07,7.07,5 --pressure 60 2>&1 >model | grep 'across a fold of.*--feature-angle'
}

@test "a patch of a surface that is already fitted is warned of" {
    # Two of the four triangles at the free end become a group of their own.
    awk 'NF == 11 && $4 == 2 && n++ < 2 { $4 = 9 } 1' "$MESHES/bar-22.msh" | msh2mesh |
        mesh-fit-geometry >fitted
    mesh-apply --on surface:9 --pressure 1 fitted 2>&1 >model | grep 'already fitted'
    [[ -z $(mesh-apply --on x=3 --pressure 1 fitted 2>&1 >model) ]]
}

@test "a deck's model gains loads and subcases, and loses its results and passes" {
    two_pulls | bdf2mesh | assemble | solve | estimate |
        mesh-apply --subcase 20 --on z=1 --pressure=-5 \
        --subcase 30 --on y=1 --pressure 4 >changed
    refuses 'no solution' mesh-probe --at 1,1,1 vm changed
    [[ $(mesh-dump passes changed | wc -l) -eq 1 ]]
    solution <changed
    assert_near "$(at 1,1,1 sxx 10)" 10 1e-6
    assert_near "$(at 1,1,1 szz 20)" 35 1e-6
    assert_near "$(at 1,1,1 vm 30)" 4 1e-6
}

@test "a deck without materials is solved once it has them, but not one that lacks more" {
    two_pulls | grep -v 'MAT1\|PSOLID' >deck
    bdf2mesh -q --partial deck >bare
    refuses 'no material.*mesh-apply' assemble bare
    mesh-apply "${material[@]}" bare | solution
    assert_near "$(at 1,1,1 ux 10)" 0.01 1e-9
    sed 's/^ENDDATA/CBAR,9,9,1000,1111\n&/' deck | bdf2mesh -q --partial |
        mesh-apply "${material[@]}" >part
    refuses 'partial' assemble part
}

@test "supports are along the basic axes, whatever the frames of the nodes" {
    cube 7 0 0 0 | sed 's/^GRID.*/&,5/' >cards
    { cat cards && printf '%s\n' CORD2R,5,,0.,0.,0.,0.,0.,1. ,0.,1.,0.; } | deck_of |
        bdf2mesh -q | mesh-apply --on x=0 --fix x --on y=0 --fix y --on z=0 --fix z \
        --on x=1 --fix x=0.01 | solution
    assert_near "$(at 1,1,1 sxx)" 10 1e-6
    { cat cards && printf '%s\n' CORD2R,5,,0.,0.,0.,0.,0.,1. ,1.,1.,0.; } | deck_of |
        bdf2mesh -q >askew
    refuses 'coordinate system 5.*askew' mesh-apply --on x=0 --fix x askew
    mesh-apply --on x=0 --fix x=0.01,yz askew | solution
    assert_near "$(at 1,1,1 ux)" 0.01 1e-9
    assert_near "$(at 1,1,1 uy)" 0 1e-9
}

@test "rigid elements act in every new subcase, and their dependent nodes cannot be held" {
    { cube 7 0 0 0 && printf '%s\n' GRID,9,,1.,.5,.5 RBE2,8,9,123,1100,1110,1101,1111; } |
        deck_of | sed '/^MAT1/s/0.25/0./' | bdf2mesh -q >tied
    mesh-apply --subcase 1 --on x=0 --fix xyz --on x=1,y=0,z=0 --force 10,0,0 \
        --subcase 2 --on x=0 --fix xyz --on x=0,y=0,z=0 --fix x --subcase 3 --on x=0 --fix x tied |
        mesh-dump ties | column subcase | uniq | are 1 2 3
    refuses 'is dependent' mesh-apply --on x=1 --fix x tied
}

@test "a face that would be held only because its nodes are is an error" {
    cube 7 0 0 0 | deck_of | bdf2mesh -q >model
    refuses 'element 7.*not selected.*quadratic' \
        mesh-apply --on x=0,y=0 --fix z --on x=1,y=0 --fix z model
}

@test "an empty or doubtful selection is an error that says what there is" {
    refuses "nothing is called 'top'.*'free end', surface:3.*property:1" bar --on top --fix x
    refuses 'no face .* lies in x=1; .*has faces in x=0, x=3, y=0' bar --on x=1 --fix x
    refuses 'no corner node lies in' bar --on x=0,y=0.5,z=0 --fix x
    refuses 'not on the boundary' bar --on 9,0,0 --fix x
    refuses 'two surfaces meet' bar --on 3,1,0.5 --fix x
    sed 's/"tip"/"root"/' "$MESHES/bar-41.msh" | msh2mesh >twins
    refuses 'say surface:1 or volume:2' mesh-apply --on root --fix x twins
}

@test "an instruction that cannot mean what it says is refused" {
    refuses 'nothing to apply' bar
    refuses 'takes E,NU' bar --material 1000
    refuses "Poisson's ratio" bar --material 1000,0.5
    refuses 'held along x, y and z' bar --on root --fix T=0
    refuses 'held along' bar --on root --fix x=
    refuses 'nothing is applied' bar --pressure 1 --on root
    refuses 'needs a surface; say which with --on' bar --pressure 1
    refuses 'needs a volume, but follows --on root' bar --on root --fix x "${material[@]}"
    refuses 'inside the solid' bar --on joint --pressure 1
    refuses 'already held at 0' bar --on x=0 --fix x --on y=0 --fix x=1
    refuses 'before the first --subcase' bar --subcase 2 "${material[@]}"
    refuses 'no material yet' bar --density 1
    refuses 'whole model' bar "${material[@]}" --density 1 --on tip --gravity 0,0,1
    refuses 'no temperature' bar "${material[@]}" --expansion 1 --on tip --temperature 1
    bar "${material[@]}" | mesh-fit-geometry >fitted
    refuses 'before mesh-fit-geometry' mesh-apply --on tip --material 1,0 fitted
}

@test "a load that would do nothing is refused, and one that misses a material is warned of" {
    refuses 'gravity would do nothing.*--density' bar "${material[@]}" --gravity 0,0,1
    refuses 'temperature would do nothing.*--expansion' bar "${material[@]}" --temperature 9
    bar "${material[@]}" --density 1 --gravity 0,0,1 --on tip --material 5,0 2>&1 >model |
        grep 'warning: gravity does not act on material 2'
}
