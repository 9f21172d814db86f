load common

@test "the bracket of make demo converges, with its peak on the upper fillet" {
    adapt --tol 3% "$ROOT/examples/bracket/bracket.bdf" >model
    # The fillet has a radius of 8 about x = 24, z = 20, and the tip of 4 x 24 carries 8, 0, -5.
    holds 'abs(sqrt((a - 24) ^ 2 + (b - 20) ^ 2) - 8) < 0.01 && a <= 24' \
        "$(mesh-info -k peak.x model)" "$(mesh-info -k peak.z model)"
    assert_near "$(mesh-info -k reaction.x model)" -768 0.01%
    assert_near "$(mesh-info -k reaction.z model)" 480 0.01%
}
