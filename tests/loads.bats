# Every kind of load against a closed form; those of make-deck are in support/problems.c.

load common

@test "a varying pressure gives pure bending exactly" {
    unit loads pressure
}

@test "gravity gives the stress of a hanging block exactly" {
    unit loads gravity
}

@test "a linear temperature field expands a free block without stress" {
    unit loads temperature
}

@test "consistent nodal forces give a uniform stress, and return as reactions" {
    unit loads forces
}

@test "reactions balance the force and the moment of the loads" {
    unit loads reactions
}

@test "subcases keep their own loads, enforced values and supports" {
    unit loads subcases
}

# matches PROBLEM [OPTION...]: on the deck's own facets, which are not quite round, the stress is
# within 0.5% of the formula and the energy within 0.05%.
matches() {
    solved "$1" 4 --shape mixed --shuffle --place "${@:2}"
    assert_near "$(mesh-probe --at "$(known at)" vm model)" "$(known peak.vm)" 0.5%
    [[ -z $(known energy) ]] || assert_near "$(mesh-info -k energy model)" "$(known energy)" 0.05%
}

@test "a deck rounded to eight columns still gives uniform tension" {
    matches tension --small-field --edges linear --distort 0.3
}

@test "GRAV in a turned frame: a hanging block" {
    matches weight --edges straight
}

@test "PLOAD4 on a curved face: Lame's cylinder" {
    matches cylinder
}

@test "PLOAD4 on a nearly incompressible body: Lame's cylinder" {
    matches cylinder --poisson 0.45 --density 2 --cells 2,3,0.5
}

@test "SPCD in a cylindrical frame: Lame's cylinder with an enforced bore" {
    matches expanded
}

@test "RFORCE about a turned axis: a spinning cylinder" {
    matches rotor
}

@test "TEMP: a cylinder that is hot inside" {
    matches heated
}

@test "PLOAD4 directed around an axis: a twisted tube" {
    matches torsion
}

@test "supports in a spherical frame: Lame's sphere" {
    matches sphere-sector --cells 4,2,4
}

@test "a doubly curved face: an octant of Lame's sphere" {
    matches sphere --shape brick --cells 4,4,3
}

@test "a graded mesh: the spherical cavity" {
    matches cavity --shape brick --cells 4,4,10 --poisson 0.2
}

@test "two materials in series carry one stress and share the stretch" {
    # With nu = 0 they do not pinch each other: u = 10 / 1000 + 10 / 250.
    { cube 1 0 0 0 && cube 2 1 0 0 | sed 's/^CHEXA,2,1/CHEXA,2,2/' && printf '%s\n' PSOLID,2,2 \
        MAT1,2,250.,,0. SPC1,1,123,1000,1010,1001,1011 PLOAD4,1,2,-10.,,,,1200,1211; } |
        deck_of 'SPC = 1' 'LOAD = 1' | sed 's/,0.25,/,0.,/' >deck
    bdf2mesh deck | assemble --order 3 | solve >model
    read -r ux sxx < <(mesh-probe --at 2,0.3,0.6 ux sxx model)
    assert_near "$ux" 0.05 1e-10
    assert_near "$sxx" 10 1e-8
    assert_near "$(mesh-info -k energy model)" 0.25 1e-10
}
