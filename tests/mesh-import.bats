#!/usr/bin/env bats
# Other solvers' displacements: their formats, their checks, and breakouts from them.

load common
load results

# pulls: `model` is two_pulls with grid 1111 in a cylindrical system about z. By Hooke's law its
# displacements are `basic`, and in the grids' own directions `local`.
pulls() {
    two_pulls | sed 's/^GRID,1111.*/&,3\nCORD2C,3,,0.,0.,0.,0.,0.,1.,1.,0.,0./' | bdf2mesh >model
    mesh-dump nodes model | awk -v OFS='\t' '
        NR == 1 { print "subcase", "node", "ux", "uy", "uz"; next }
        { print 10, $1, 0.01 * $2, -0.0025 * $3 + 0, -0.0025 * $4 + 0 }
        { print 20, $1, -0.0075 * $2 + 0, -0.0075 * $3 + 0, 0.03 * $4 }' | sort -ns >basic
    awk -v OFS='\t' -v CONVFMT=%.12g -v OFMT=%.12g '
        $2 == 1111 { r = ($3 + $4) / sqrt(2); $4 = ($4 - $3) / sqrt(2); $3 = r } 1' basic >local
}

setup_file() {
    cd "$BATS_FILE_TMPDIR" && pulls && jacket
}

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" && cp "$BATS_FILE_TMPDIR"/* .
}

# gives_basic FILE [OPTION...]: in silence.
gives_basic() {
    mesh-import "$@" model 2>said | mesh-dump displacements >got
    holds 'a < 1e-6' "$(gap basic got)"
    [[ ! -s said ]]
}

@test "an op2 is read in both word sizes and byte orders, with or without a header, in pieces" {
    for options in '' --wide --big-endian '--wide --big-endian --bare' '--bare --name OUG1' \
        '--piece 5' '--wide --piece 13'; do
        # shellcheck disable=SC2086
        as_op2 $options <local >results
        gives_basic results
    done
}

@test "each format is turned out of its own system, unless --system names another" {
    as_op2 --bare --name BOUGV1 <basic >results
    gives_basic results
    as_f06 <local >results
    gives_basic results
    as_punch <local | gzip >results
    gives_basic results
    gives_basic basic
    { cat local && echo 20 101000001 1 1 1; } | as_op2 >results # a grid of a weld
    gives_basic results
    gives_basic local --system grid
    as_op2 --name OUGV1PAT <basic >results
    refuses 'OUGV1PAT.*--system' mesh-import results model
    gives_basic results --system basic
    mesh-import local model 2>&1 >/dev/null | grep 'warning: .*out of balance.*grid 1111'
}

@test "MYSTRAN's listing is read" {
    awk 'NR > 1 && $1 != last { print " OUTPUT FOR SUBCASE", last = $1
            print "      D I S P L A C E M E N T S\n  GRID COORD T1 T2 T3 R1 R2 R3" }
        NR > 1 { printf "%15d 0 %E %E %E 0.0 0.0 0.0\n", $2, $3, $4, $5 }' local >results
    gives_basic results
}

@test "a table is read as spreadsheets save it" {
    sed 1d basic | tr '\t' , >results
    gives_basic results
    { printf '\xef\xbb\xbfRun 7;;;;\n' && tr '\t.' ';,' <basic && echo ';;;;'; } |
        sed 's/$/\r/' >results
    gives_basic results
    sed 's/\./,/g; s/\t/","/g; s/.*/"&"/' basic >results
    gives_basic results
    sed 's/-/−/g' basic | iconv -f UTF-8 -t UTF-16 >results
    gives_basic results
    awk 'NR == 1 { print "T3 (mm),Grid ID,Note,T1 (mm),T2 (mm),Load case"; next }
        { print $5 "," $2 ",\"a, b\"," $3 "," $4 "," $1 }' basic >results
    gives_basic results
}

@test "a table that could be read in two ways is refused at its line" {
    tr '\t.' , <basic >results
    refuses 'results:3: this row has . cells.*semicolons' mesh-import results model
    sed '9s/\./,/' basic >results
    refuses 'results:9: .*one decimal mark' mesh-import results model
    sed '2s/1000/1.000/' basic >results
    refuses "results:2: '1.000' is not the id of a grid" mesh-import results model
    sed '1d; s/$/\t0\t0/' basic >results
    refuses 'results:1: .*needs a header' mesh-import results model
    sed '4s/\t[^\t]*$//' basic >results
    refuses "results:4: '' is not a number" mesh-import results model
    cut -f 2- basic >results
    refuses 'results:2: the deck has 2 subcases' mesh-import results model
}

@test "imported displacements give stresses, and an estimate" {
    mesh-import basic model >imported
    assert_near "$(mesh-probe --subcase 10 --at .3,.4,.5 sxx imported)" 10 1e-9
    assert_near "$(estimate imported | mesh-info -k peak.vm)" 30 1e-9
}

@test "results of another deck are refused" {
    sed 's/1110/4711/' local | as_op2 >results
    refuses 'results, byte [0-9]+: the deck has no grid 4711' mesh-import results model
    sed 's/^20/30/' local | as_f06 >results
    refuses 'results:[0-9]+: the deck has no subcase 30' mesh-import results model
    grep -v ^20 basic >results
    refuses 'no static displacements for subcase 20' mesh-import results model
    { cat basic && printf '10\t1100\t1\t0\t0\n'; } >results
    refuses 'grid 1100 has a second, different' mesh-import results model
    awk -v OFS='\t' 'NR > 1 { $3 += 0.001 } 1' basic >results
    refuses 'component 1 of grid 1000 is 0.001, but is held at 0' mesh-import results model
    mesh-import --despite-mismatch results model 2>&1 >/dev/null | grep 'warning: .*held at 0'
    awk -v OFS='\t' 'NR > 1 { $1 = 30 - $1 } 1' basic >results
    refuses 'in subcase 10, the forces .* out of balance' mesh-import results model
}

@test "displacements in other units, or of other grids, are refused in every shape" {
    for shape in brick tet mixed; do
        make-deck cylinder --shape $shape --cells 3,4,2 | bdf2mesh >model
        displacements_of model >right
        mesh-import right model 2>&1 >/dev/null | diff - /dev/null
        awk -v OFS='\t' 'NR > 1 { $3 /= 25.4; $4 /= 25.4; $5 /= 25.4 } 1' right >results
        refuses 'out of balance' mesh-import results model
        # A factor for each grid keeps the supports.
        awk -v OFS='\t' 'NR > 1 { f = .5 + $2 * $2 * 37 % 101 / 101; $3 *= f; $4 *= f } 1' \
            right >results
        refuses 'out of balance' mesh-import results model
    done
}

@test "results of other analyses are refused by name" {
    as_op2 --approach 2 --code 7 <local >results
    refuses eigenvectors mesh-import results model
    as_op2 --approach 5 --code 1001 <local >results
    refuses complex mesh-import results model
    as_op2 --approach 10 <local >results
    refuses nonlinear mesh-import results model
    as_f06 'R E A L   E I G E N V E C T O R   N O .  1' <local >results
    refuses eigenvectors mesh-import results model
    as_f06 'C O M P L E X   D I S P L A C E M E N T   V E C T O R' <local >results
    refuses complex mesh-import results model
    as_f06 <local | sed '/^0/a\     LOAD STEP =  1.00000E+00' >results
    refuses nonlinear mesh-import results model
    as_punch 'REAL-IMAGINARY OUTPUT' <local >results
    refuses complex mesh-import results model
}

@test "files that are cut short, damaged or no results are refused" {
    as_op2 <local | head -c -100 >results
    refuses 'cut short' mesh-import results model
    as_op2 <local | LC_ALL=C sed 's/OUGV1/&x/' >results
    refuses 'damaged' mesh-import results model
    as_f06 <local | head -c -40 >results
    refuses 'results:[0-9]+: .*cut short' mesh-import results model
    as_punch <local | sed '$d' >results
    refuses 'cut short' mesh-import results model
    printf '%5000s\n' x >results
    refuses 'limit of 4096' mesh-import results model
    refuses 'has no displacements' mesh-import "$ROOT/tests/decks/block.bdf" model
    refuses 'name the results first' mesh-import model model
}

@test "no tool shows displacements that were not given" {
    grep -v 1111 basic >results
    mesh-import results model 2>said >imported
    grep 'warning: .*grid 1111' said
    diff <(mesh-dump displacements imported | cut -f 1,2) <(cut -f 1,2 results)
    for tool in estimate 'mesh-dump stresses' 'mesh-probe --at 0,0,0 ux' 'mesh-info -k energy'; do
        # shellcheck disable=SC2086
        refuses 'cover only some grids' $tool imported
    done
    refuses 'needs grid 1111' breakout imported
    workshop | bdf2mesh >model
    displacements_of model >results
    mesh-import results model >imported
    refuses 'rotations of hubs are not imported' mesh-dump hubs imported
}

# jacket: `partial` is a tube of radii 10 and 20 under a pressure of 100, in plane strain, with a
# shell 4 thick around it and a rod along it, which stays unstrained. With Lame's u = A r + B / r,
# the shell presses back by E t u / (1 - nu^2) r^2. That gives `lame`, and the stress `wanted`.
jacket() {
    make-deck cylinder --cells 8,8,1 >tube.bdf
    bdf2mesh tube.bdf | mesh-dump nodes >grids
    {
        grep -v ENDDATA tube.bdf
        bdf2mesh tube.bdf | mesh-dump elements | awk -v OFS=, '
            NR == FNR { outer[$1] = $2 * $2 + $3 * $3 > 399; next }
            outer[$6] { print "CQUAD8", 900 + $1, 2, $6, $7, $11, $10, $14, $19 "\n", $22, $18 }
            outer[$6] && !rods++ { print "CROD", 2000, 3, $6, $10 }' grids -
        printf '%s\n' PSHELL,2,1,4. PROD,3,1,1. ENDDATA
    } | bdf2mesh -q --partial >partial
    awk -v OFMT=%.12g 'BEGIN {
            mu = 2e5 / 2.6; lambda = 1.5 * mu; c = 2 * (lambda + mu); k = 2e5 * 4 / 0.91 / 400
            ratio = (2 * mu / 400 - k / 20) / (c + 20 * k)
            B = 100 / (2 * mu / 100 - c * ratio); A = ratio * B
            hoop = c * A + 2 * mu * B / 100; z = 2 * lambda * A
            print sqrt(((hoop + 100) ^ 2 + (hoop - z) ^ 2 + (z + 100) ^ 2) / 2) >"wanted"
            print "subcase node ux uy uz"
        }
        NR > 1 { f = A + B / ($2 * $2 + $3 * $3); print 1, $1, f * $2, f * $3, 0 }' grids >lame
}

@test "a breakout from a deck with shells and rods converges to the closed form" {
    holds 'a < 0.95 * 231.3' "$(cat wanted)" # the stress without the shell
    as_op2 --name BOUGV1 <lame >run.op2
    mesh-import run.op2 partial | breakout | adapt -q --tol 0.5% >model
    assert_near "$(mesh-info -k peak.vm model)" "$(cat wanted)" 0.1%
}

@test "results for a set of grids serve a breakout that needs no others" {
    awk 'NR == FNR { kept[$1] = $3 < 0.58 * $2; next } FNR == 1 || kept[$2]' grids lame >half
    mesh-import -q half partial >imported
    refuses 'needs grid [0-9]+, of element .*fewer --elements' breakout --at 10,0,2 imported
    refuses 'needs grid [0-9]+, of element .*another place' breakout --at 8,12,2 imported
    refuses 'needs grid [0-9]+, of element 64' breakout --element 64 imported
    breakout --at 10,0,2 -n 12 imported 2>said >local
    grep 'warning: .*cover 32 of 64 elements' said
    displacements_of local | sed '$d' >most
    refuses 'a breakout takes results only for all' mesh-import most local
    assemble --order 4 local | solve >model
    assert_near "$(mesh-probe --at 10,0,2 vm model)" "$(cat wanted)" 0.5%
}

@test "a gap in the results is never taken for a hot spot" {
    awk 'NR == FNR { kept[$1] = $2 * $2 + $3 * $3 < 399; next } FNR == 1 || kept[$2]' \
        grids lame >core
    mesh-import -q core partial | breakout -qv -n 6 2>said >local
    assert_near "$(sed -n 's/.*the stress is //p' said)" "$(cat wanted)" 2%
}

@test "CalculiX's incompatible modes and reduced integration are not taken for a mismatch" {
    need_calculix
    for element in linear:C3D8I linear:C3D8R curved:C3D20R; do
        make-deck bending --edges "${element%:*}" --size 40,4,1 --cells 4,2,2 --distort 0.1 |
            bdf2mesh >model
        TYPE=${element#*:} calculix model >results
        mesh-import results model 2>&1 >/dev/null | diff - /dev/null
    done
}

@test "CalculiX's displacements for a deck with ties are accepted in silence" {
    need_calculix
    workshop | bdf2mesh >model
    calculix model >results
    mesh-import results model 2>said | mesh-probe --subcase 5 --at .5,.5,.5 vm >got
    [[ ! -s said ]]
    assert_near "$(cat got)" \
        "$(assemble model | solve | mesh-probe --subcase 5 --at .5,.5,.5 vm)" 0.01%
}
