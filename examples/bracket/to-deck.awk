# From a Gmsh mesh of 10-node tetrahedra, in format msh2, to a small-field Nastran deck in steel.
# Physical surface 1 is clamped, 2 is a plane of symmetry across y, and 3 carries a traction.
#
# usage: awk -v title=TEXT -v traction=X,Y,Z -f to-deck.awk MESH

function real(x,    places, text) {
    for (places = 6; length(text = sprintf("%." places "f", x)) > 8; places--)
        continue
    return sprintf("%8s", x * x < 1e-14 ? "0." : text)
}

# The one corner of the tetrahedron on this line that is not on a loaded face, or 0.
function opposite_load(    i, loaded_corners, apart) {
    for (i = 6; i <= 9; i++)
        if ($i in loaded)
            loaded_corners++
        else
            apart = $i
    return loaded_corners == 3 ? apart : 0
}

BEGIN {
    split(traction, t, ",")
    printf "SOL 101\nCEND\nTITLE = %s\nSPC = 1\nLOAD = 2\nBEGIN BULK\n", title
    print "PSOLID         1       1"
    print "MAT1           1 210000.             0.3"
}

/^\$/ { section = $1 }

section == "$Nodes" && NF == 4 {
    printf "GRID    %8d        %s%s%s\n", $1, real($2), real($3), real($4)
    last_node = $1
}

# Triangles come before tetrahedra.
section == "$Elements" && $2 == 9 {
    for (i = 6; i <= NF; i++)
        if ($4 == 3)
            loaded[$i]
        else if (held[$i] != 123)
            held[$i] = $4 == 1 ? 123 : 2
}

# Gmsh has the last two midside nodes the other way round.
section == "$Elements" && $2 == 11 {
    printf "CTETRA  %8d%8d%8d%8d%8d%8d%8d%8d\n", ++elements, 1, $6, $7, $8, $9, $10, $11
    printf "        %8d%8d%8d%8d\n", $12, $13, $15, $14
    if (apart = opposite_load()) {
        printf "PLOAD4  %8d%8d%s%24s%8d%8d\n", 2, elements,
            real(sqrt(t[1] ^ 2 + t[2] ^ 2 + t[3] ^ 2)), "", apart == $6 ? $7 : $6, apart
        printf "        %8d%s%s%s\n", 0, real(t[1]), real(t[2]), real(t[3])
    }
}

END {
    for (node = 1; node <= last_node; node++)
        if (node in held)
            printf "SPC1    %8d%8d%8d\n", 1, held[node], node
    print "ENDDATA"
}
