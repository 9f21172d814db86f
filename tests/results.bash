# Loaded by the suites that exchange displacements with other programs.

# gap WANTED GOT: the greatest difference between two tables of displacements, over the greatest
# displacement of its subcase. Nothing if a row is missing.
gap() {
    awk 'function abs(x) { return x < 0 ? -x : x }
        FNR == 1 { next }
        NR == FNR {
            rows++
            for (i = 3; i <= 5; i++)
                if (abs(wanted[$1, $2, i] = $i) > top[$1]) top[$1] = abs($i)
            next
        }
        ($1, $2, 3) in wanted {
            found++
            for (i = 3; i <= 5; i++)
                if (abs($i - wanted[$1, $2, i]) > worst * top[$1])
                    worst = abs($i - wanted[$1, $2, i]) / top[$1]
        }
        END { if (rows && found == rows) print worst + 0 }' "$1" "$2"
}

# displacements_of MODEL: ours, at the order of its nodes.
displacements_of() {
    assemble "$1" | solve | mesh-dump displacements
}

# calculix MODEL: CalculiX's displacements, as mesh-dump would print them. $TYPE replaces
# that of the elements.
calculix() {
    rm -f job.dat
    mesh2inp -q "$1" | sed "${TYPE:+s/TYPE=C3D[0-9]*/TYPE=$TYPE/}" >job.inp || return
    OMP_NUM_THREADS=1 ccx job >job.log || return
    printf 'subcase\tnode\tux\tuy\tuz\n'
    awk -v OFS='\t' '/^\*\* Subcase [0-9]+$/ { id[++steps] = $3 }
        NR > FNR && /displacements/ { step++ }
        NR > FNR && NF == 4 { print id[step], $1, $2, $3, $4 }' job.inp job.dat
}

need_calculix() {
    command -v ccx >/dev/null || skip 'ccx, of CalculiX, is not installed'
}

# as_op2 [OPTION...], as_f06, as_punch: the table on standard input in one of Nastran's formats.
as_op2() {
    sed 1d | make-op2 "$@"
}

as_f06() {
    awk -v title="${1:-D I S P L A C E M E N T   V E C T O R}" '
        function real(x) { return x == 0 ? " 0.0         " : sprintf("%13.6E", x) }
        function page(heading) {
            printf "1    JOB%110s%6d\n \n0     %-103sSUBCASE %d\n \n", "PAGE", ++pages,
                "AS SUBCASE 99", $1
            printf "%45s%s\n \n      POINT ID.   TYPE          T1             T2\n", "", heading
            rows = 0
        }
        NR == 1 { next }
        $1 != subcase {
            page("L O A D   V E C T O R")
            printf "%14d      G      1.0E+00  1.0E+00  1.0E+00  0.0  0.0  0.0\n", $2
        }
        $1 != subcase || rows == 5 { page(title); print "         77777      S      1.000000E+00" }
        {
            printf "%14d      G     %s  %s  %s", $2, real($3), real($4), real($5)
            print "   0.0            0.0            0.0"
            subcase = $1
            rows++
        }'
}

as_punch() {
    awk -v kind="${1:-REAL OUTPUT}" '
        function line(text) { printf "%-72s%8d\n", text, ++count }
        function block(what) {
            line("$TITLE   = JOB")
            line("$LABEL   =")
            line("$" what)
            line("$" kind)
            line(sprintf("$SUBCASE ID = %11d", $1))
        }
        function grid(x, y, z) {
            line(sprintf("%10d       G%18.6E%18.6E%18.6E", $2, x, y, z))
            line(sprintf("%-18s%18.6E%18.6E%18.6E", "-CONT-", 0, 0, 0))
        }
        NR == 1 { next }
        $1 != subcase { block("SPCF"); grid(1, 1, 1); block("DISPLACEMENTS") }
        { grid($3, $4, $5); subcase = $1 }'
}

# workshop: a deck with ties, local supports that differ between subcases, and loads of each kind.
workshop() {
    {
        for x in 0 1 2; do cube $((x + 1)) "$x" 0 0; done |
            sed 's/^GRID,1001,.*/&,4/; s/^GRID,1311,.*/&,5/; s/^CHEXA,2,1/CHEXA,2,2/
                s/^CHEXA,3,1/CHEXA,3,3/'
        printf '%s\n' CORD2C,4,,-1.,-2.,0.,-1.,-2.,1.,0.,0.,0. \
            CORD2S,5,,9.,1.,2.,8.,3.,4.,0.,0.,0. \
            CORD2R,6,,0.,0.,0.,1.,2.,3.,1.,0.,0. PSOLID,2,7,6 PSOLID,3,7,4 \
            MAT9,7,900.,200.,150.,30.,20.,10.,700. ,120.,15.,25.,35.,500.,12.,22.,32. \
            ,300.,5.,8.,250.,11.,200.,2.,1.-3 ,2.-3,3.-3,4.-4,5.-4,6.-4 \
            GRID,8,,4.,.5,.5,6 GRID,9,,1.5,.5,2. RBE2,20,8,123456,1300,1310,1301 \
            RBE3,21,,9,123456,1.,123,1101,1111 ,2.,123,1201,1211 \
            MPC,3,1100,2,2.,1110,3,-1. ,,1311,1,.5 \
            SPC1,1,123,1000,1010,1011 SPC1,1,2,1001 \
            SPC1,2,123,1000,1010,1001 SPC1,2,3,1311 SPC1,2,5,8 \
            SPCD,10,1001,2,.01 FORCE,10,8,,1.,0.,1.,1. MOMENT,10,9,,1.,1.,2.,3. \
            FORCE,10,1311,,1.,1.,0.,1. PLOAD4,10,1,1.,2.,3.,4.,1001,1111 \
            PLOAD4,10,2,1.,2.,3.,4.,1110,1211 ,4,1.,2.,3. \
            GRAV,11,,1.,1.,2.,3. RFORCE,12,1100,,.1,1.,2.,2. ,.2 RFORCE,13,,,.2,0.,1.,0. \
            LOAD,20,1.,1.,11,1.,12,-1.,13 SPCD,20,8,5,.02,1311,3,.03 TEMPD,30,25.
    } | deck_of 'TITLE = Workshop' MPC=3 'SUBCASE 2' SPC=1 'TEMP(LOAD)=30' 'SUBCASE 5' \
        'LABEL = Pressed' SPC=1 LOAD=10 'SUBCASE 7' SPC=2 LOAD=20
}
