load common
load blocks

@test "the bracket of make demo converges, with its peak on the upper fillet" {
    adapt --tol 3% "$ROOT/examples/bracket/bracket.bdf" >model
    # The fillet has a radius of 8 about x = 24, z = 20, and the tip of 4 x 24 carries 8, 0, -5.
    holds 'abs(sqrt((a - 24) ^ 2 + (b - 20) ^ 2) - 8) < 0.01 && a <= 24' \
        "$(mesh-info -k peak.x model)" "$(mesh-info -k peak.z model)"
    assert_near "$(mesh-info -k reaction.x model)" -768 0.01%
    assert_near "$(mesh-info -k reaction.z model)" 480 0.01%
}

@test "the tie rod goes from its STEP file to Southwell and Gough's stress at a pore" {
    command -v gmsh >/dev/null || skip 'gmsh is not installed'
    cp "$ROOT"/examples/tie-rod/{Makefile,rod.step} .
    make -s TOL=3% >peak
    assert_near "$(<peak)" 198.08 1%
}

@test "the Makefile with a target for each spot finds the stresses of two tubes" {
    { ring 100 0 60 && ring 200 5 100 && echo "$POLAR"; } | deck_of SPC=1 LOAD=2 >deck
    make -s -j 2 -f "$ROOT/examples/hotspots/Makefile" DECK=deck >table
    assert_near "$(column vm <table | head -n 1)" 231.5407 1%
    assert_near "$(column vm <table | tail -n 1)" 138.9244 1%
}
