#!/usr/bin/env bats
# MAT9 and MAT11, in their material systems.

load common
load blocks

# E1 E2 E3 NU12 NU13 NU23 G12 G13 G23 RHO A1 A2 A3 TREF
WOOD=MAT11,7,1000.,200.,100.,.3,.4,.35,80.,60.,40.,,1.-5,2.-5,3.-5,10.

# pulled CARD...: a unit cube of PSOLID 2 under sxx = 10, held only against rigid motion.
pulled() {
    {
        block 1 1,1,1 0,0,0 1,1,1 'x-:press=-10 x+:press=-10' property=2
        printf '%s\n' SPC1,1,123,1 SPC1,1,13,4 SPC1,1,2,8 "$@"
    } | deck_of SPC=1 "${LOADING-LOAD=2}" >deck
}

@test "an orthotropic material stretches and contracts by its constants" {
    pulled PSOLID,2,7 "$WOOD"
    model_at 3
    assert_near "$(probe .3,.4,.5 exx)" 0.01 0.0001%   # 10 / E1
    assert_near "$(probe .3,.4,.5 eyy)" -0.003 0.0001% # -NU12 times that
    assert_near "$(probe .3,.4,.5 ezz)" -0.004 0.0001%
    assert_near "$(mesh-info -k energy model)" 0.05 0.0001%
}

@test "a pull at 45 degrees to the grain meets the off-axis compliance, about each axis" {
    # 1 / E = (1 / Ei + 1 / Ej + 1 / Gij - 2 NUij / Ei) / 4
    pulled PSOLID,2,7,3 "$WOOD" CORD2R,3,,0.,0.,0.,0.,0.,1.,1.,1.,0.
    model_at 2
    assert_near "$(probe .3,.4,.5 exx)" 0.04475 0.0001%
    assert_near "$(probe .3,.4,.5 exy)" -0.01 0.0001% # 10 (1 / E1 - 1 / E2) / 4
    assert_near "$(probe .3,.4,.5 vm)" 10 0.0001%
    pulled PSOLID,2,7,3 "$WOOD" CORD2R,3,,0.,0.,0.,1.,0.,1.,1.,0.,0.
    model_at 2
    assert_near "$(probe .3,.4,.5 exx)" 0.0671666667 0.0001%
    pulled PSOLID,2,7,3 "$WOOD" CORD2R,3,,0.,0.,0.,1.,0.,1.,0.,1.,0.
    model_at 2
    assert_near "$(probe .3,.4,.5 exx)" 0.09125 0.0001%
}

@test "free expansion follows the material's directions, without stress" {
    LOADING='TEMP(LOAD)=4' pulled PSOLID,2,7,3 "$WOOD" TEMPD,4,110. \
        CORD2R,3,,0.,0.,0.,0.,0.,1.,1.,1.,0.
    model_at 2
    assert_near "$(probe .3,.4,.5 exx)" 0.0015 0.0001%
    assert_near "$(probe .3,.4,.5 exy)" -0.0005 0.0001%
    assert_near "$(probe .3,.4,.5 vm)" 0 1e-9
}

@test "a MAT9 with isotropic constants is that material in any frame" {
    # E = 1000 and NU = 0.25 give lambda = mu = 400.
    pulled PSOLID,2,7,3 MAT9,7,1200.,400.,400.,,,,1200.,400.,,,,1200.,,,,400.,,,400.,,400. \
        CORD2S,3,,-1.,-2.,-1.,0.,1.,1.,1.,3.,0.
    model_at 2
    assert_near "$(probe .3,.4,.5 exx)" 0.01 0.0001%
    assert_near "$(probe .3,.4,.5 ezz)" -0.0025 0.0001%
}

@test "a cylindrically orthotropic ring has Lekhnitskii's hoop stress" {
    # With no Poisson's ratio and k^2 = E2 / E1 = 4, the hoop stress at the bore of radii 1 and 2
    # is p k (2^2k + 1) / (2^2k - 1).
    {
        block 1 2,3,1 1,0,0 2,45,.3 'y-:hold=2 y+:hold=2 z-:hold=3 x-:press=15' polar=9 |
            sed 's/^\(CHEXA,[0-9]*\),1,/\1,2,/'
        printf '%s\n' PSOLID,2,7,9 MAT11,7,100.,400.,100.,0.,0.,0.,50.,50.,50. \
            CORD2C,9,,0.,0.,0.,0.,0.,1.,1.,0.,0.
    } | deck_of SPC=1 LOAD=2 >deck
    adapt -q --tol 0.5% --at 1,0,0 deck >model
    assert_near "$(probe 1,0,0 syy)" 34 0.5%
}

@test "impossible constants, and directions that follow the elements, are refused" {
    pulled PSOLID,2,7 MAT11,7,100.,1000.,100.,.4,.3,.3,50.,50.,50.
    refuses 'deck:[0-9]+: MAT11 7: .*no energy' bdf2mesh deck
    pulled PSOLID,2,7,-1 "$WOOD"
    refuses 'deck:[0-9]+: PSOLID 2: .*coordinate system' bdf2mesh deck
}
