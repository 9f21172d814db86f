#!/usr/bin/env bats
# mesh-fit-geometry: radii, volumes and distances against closed forms.

load common

PI=3.14159265358979

# deck OPTION... PROBLEM: the model of a generated deck.
deck() {
    "$BUILD/tests/tools/make-deck" "$@" | bdf2mesh -q
}

calc() {
    awk "BEGIN { printf \"%.14g\", $1 }"
}

# surfaces KIND COLUMN: that column for the surfaces of one kind, in rising order.
surfaces() {
    mesh-dump surfaces | awk -F '\t' -v kind="$1" -v name="$2" '
        NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i }
        $column["kind"] == kind { print $column[name] }' | sort -g
}

@test "a cylinder is recovered from every shape of element and kind of edge" {
    for shape in brick wedge tet pyramid mixed; do
        for edges in curved straight linear; do
            deck --shape $shape --edges $edges --cells 2,4,2 --place --shuffle cylinder |
                mesh-fit-geometry -q >fitted
            assert_near "$(mesh-info -k volume fitted)" "$(calc "$PI * (400 - 100) / 6 * 5")" 1e-4
            assert_near "$(surfaces cylinder radius <fitted | head -n 1)" 10 1e-7
        done
    done
}

@test "a sphere is recovered from distorted elements with coordinates in short fields" {
    for shape in brick tet; do
        for edges in curved straight linear; do
            deck --shape $shape --edges $edges --cells 2,2,1 --distort 0.2 --place --small-field \
                sphere | mesh-fit-geometry -q >fitted
            assert_near "$(mesh-info -k volume fitted)" "$(calc "$PI * (8000 - 1000) / 6")" 0.002%
            assert_near "$(surfaces sphere radius <fitted | head -n 1)" 10 0.002
            holds 'a < 2e-4' "$(surfaces sphere doubt <fitted | tail -n 1)"
        done
    done
}

@test "a rounded block in linear tetrahedra has its planes, cylinders and spheres" {
    printf '%s\n' 'BEGIN BULK' 'MAT1,1,2.e5,,.3' 'PSOLID,1,1' |
        cat - "$ROOT/tests/decks/geometry/rounded-block.bdf" | bdf2mesh -q |
        mesh-fit-geometry -o fitted 2>said
    grep -q 'onto 6 planes, 13 cylinders, 8 spheres$' said
    # Steiner's formula for a core of 14 x 10 x 6 grown by 3, less the hole.
    assert_near "$(mesh-info -k volume fitted)" \
        "$(calc "840 + 2 * (140 + 84 + 60) * 3 + $PI * (30 * 9 + 36 - 4 * 12)")" 0.01%
}

@test "the stress in a faceted cylinder converges to Lame's" {
    "$BUILD/tests/tools/make-deck" --edges linear --cells 2,4,1 cylinder >deck.bdf
    bdf2mesh deck.bdf | mesh-fit-geometry -q | assemble --order 6 | solve | estimate >solved
    lame=$(awk '$2 == "peak.vm" { print $3 }' deck.bdf)
    assert_near "$(mesh-info -k peak.vm solved)" "$lame" 0.1%
}

@test "one line says how far the boundary moved, and -v adds one for each surface" {
    deck --edges linear --cells 1,4,1 cylinder >model
    mesh-fit-geometry model 2>said >fitted
    # The outer chords, of 15 degrees, are 20 (1 - cos 7.5) = 0.171 from their arcs.
    [ "$(wc -l <said)" -eq 1 ]
    grep -q 'by up to 0.171 onto 4 planes, 2 cylinders$' said
    mesh-fit-geometry -v model 2>said >fitted
    [ "$(grep -c 'sides [0-9]*, misfit' said)" -eq 6 ]
    mesh-fit-geometry -q model 2>said >fitted
    [ ! -s said ]
}

@test "a box of single elements stays a box, in silence" {
    deck --edges linear --shape tet --cells 1,1,1 --size 10,10,10 --place tension |
        mesh-fit-geometry 2>said >fitted
    [ ! -s said ]
    assert_near "$(mesh-info -k volume fitted)" 1000 1e-6
    [ "$(surfaces plane sides <fitted | wc -l)" -eq 6 ]
}

@test "--keep-geometry and a small --feature-angle keep the facets" {
    deck --edges linear --cells 1,4,1 cylinder >model
    for option in --keep-geometry --feature-angle=10; do
        assert_near "$(mesh-fit-geometry $option model | mesh-info -k volume)" \
            "$(calc "4 * (400 - 100) / 2 * sin($PI / 12) * 5")" 1e-6
    done
}

@test "the nodes keep the deck's coordinates" {
    deck --edges straight --place --small-field cylinder >model
    mesh-fit-geometry -q model | mesh-dump nodes >after
    mesh-dump nodes model | cmp - after
}

@test "a fitted model is passed on as it is, with its solution" {
    deck --edges linear cylinder | mesh-fit-geometry -q | assemble | solve >once
    mesh-fit-geometry once >twice
    for table in surfaces displacements; do
        mesh-dump $table once >before
        mesh-dump $table twice | cmp - before
    done
    mesh-fit-geometry --feature-angle 5 once 2>said >twice
    grep -q 'fitted already' said
}

@test "an angle out of range, and input that is no model, are refused" {
    deck cylinder >model
    refuses 'feature-angle' mesh-fit-geometry --feature-angle 120 model
    echo 'GRID,1,,0.,0.,0.' >text
    refuses 'model' mesh-fit-geometry text
}

@test "a fillet of one curved element is a cylinder or a torus" {
    unit geometry curved-fillet
}

@test "a fillet of two flat facets is known by its tangency" {
    unit geometry faceted-fillet
}

@test "a zone of a sphere is not taken for cones" {
    unit geometry sphere-zone
}

@test "a chamfered shaft is not taken for a sphere or a torus" {
    unit geometry two-rings
}

@test "chamfers, roofs, hexagons and divided flats stay" {
    unit geometry polyhedra
}

@test "the feature angle decides between polygon and circle" {
    unit geometry feature-angle
}

@test "a flat among curved sides stays" {
    unit geometry flat-on-shaft
}

@test "edges that the mesher straightened are bent again" {
    unit geometry straightened
}

@test "an arc through only three lines of nodes is doubted" {
    unit geometry barely-determined
}

@test "an elliptic wall is exact" {
    unit geometry ellipse
}

@test "a free-form wall converges, and its doubt bounds its error" {
    unit geometry free-form
}

@test "an interface between materials is recovered" {
    unit geometry interface
}

@test "the round outline of a support on a plane is recovered" {
    unit geometry outline
}
