# Meshes, clocks and CalculiX, for the parts of the benchmark.

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
traction=0,0,-2

# Gmsh's size of element in mm, and how many go round a circle, by the unknowns that they give.
declare -A meshes=([28k]='10 12' [144k]='5 24' [450k]='3.5 40' [827k]='2.5 48')

die() {
    echo "bench: $*" >&2
    exit 2
}

# mesh NAME: leave NAME.msh and NAME.bdf.
mesh() {
    local size per_circle
    [[ ! -s $1.bdf ]] || return 0
    read -r size per_circle <<<"${meshes[$1]}"
    gmsh -3 -v 1 -nt 1 -setnumber size "$size" -setnumber per_circle "$per_circle" -format msh2 \
        -o "$1.msh" "$here/bracket.geo"
    awk -v title='Angle bracket' -v traction=$traction \
        -f "$here/../../examples/bracket/to-deck.awk" "$1.msh" >"$1.bdf"
}

# seconds COMMAND...: print the least wall time of REPEATS runs.
seconds() {
    local start run
    for ((run = 0; run < ${REPEATS:-3}; run++)); do
        start=$EPOCHREALTIME
        "$@" || die "failed: $*"
        echo "$start $EPOCHREALTIME"
    done | awk 'NR == 1 || $2 - $1 < least { least = $2 - $1 } END { print least }'
}

# pipeline NAME: from NAME.bdf to NAME.spm, with each stage's peak kilobytes in STAGE.peak.
pipeline() {
    command time -f %M -o bdf2mesh.peak bdf2mesh "$1.bdf" |
        command time -f %M -o assemble.peak assemble |
        command time -f %M -o solve.peak solve >"$1.spm"
}

# ccx_with NAME SOLVER LIMIT: leave NAME.dat, and in NAME.cost seconds and peak kilobytes. The exit
# status of CalculiX does not tell of failure, but its results do.
ccx_with() {
    awk -v solver="$2" -v traction=$traction -f "$here/to-calculix.awk" "${1%-*}.msh" >"$1.inp"
    command time -f '%e %M' -o "$1.cost" timeout "$3" ccx -i "$1" >"$1.log" && [[ -s $1.dat ]]
}

# calculix NAME: leave the faster solver's results and cost as NAME.dat and NAME.cost. The direct
# one gets as long as the iterative one took, and no larger mesh once it has lost.
calculix() {
    local best=$1-iterative
    [[ ! -s $1.cost ]] || return 0
    ccx_with "$best" 'ITERATIVE CHOLESKY' 0 || die "CalculiX failed: $(tail -n 5 "$best.log")"
    if [[ ! -e direct-lost ]] &&
        ccx_with "$1-direct" SPOOLES "$(cut -d ' ' -f 1 "$best.cost")"; then
        best=$1-direct
    else
        touch direct-lost
    fi
    mv "$best.dat" "$1.dat"
    echo "$(<"$best.cost") ${best#*-}" >"$1.cost"
}

# difference NAME: the largest from CalculiX's displacements, over the largest displacement.
difference() {
    mesh-dump displacements "$1.spm" | awk '
        function norm(x, y, z) { return sqrt(x * x + y * y + z * z) }
        NR == FNR { if (FNR > 1) { x[$2] = $3; y[$2] = $4; z[$2] = $5; missing++ }; next }
        $1 in x {
            missing--
            if ((u = norm($2, $3, $4)) > most) most = u
            if ((d = norm($2 - x[$1], $3 - y[$1], $4 - z[$1])) > worst) worst = d
        }
        END { print (missing || !most ? 1 : worst / most) }' - "$1.dat"
}

# row FORMAT EXPRESSION...: print a row of awk expressions.
row() {
    local IFS=,
    awk "BEGIN { printf \"$1\\n\", ${*:2} }"
}
