# The input of CalculiX for the problem that examples/bracket/to-deck.awk makes of the same mesh,
# with the same node numbers. The loaded faces must be flat, and their edges straight.
#
# usage: awk -v solver=NAME -v traction=X,Y,Z -f to-calculix.awk MESH

# By Heron's formula, from the squares of the sides.
function area(p, q, r,    a, b, c) {
    a = squared_distance(p, q)
    b = squared_distance(q, r)
    c = squared_distance(r, p)
    return sqrt(4 * a * b - (a + b - c) ^ 2) / 4
}

function squared_distance(p, q) {
    return (x[p] - x[q]) ^ 2 + (y[p] - y[q]) ^ 2 + (z[p] - z[q]) ^ 2
}

/^\$/ { section = $1 }
$1 == "$Nodes" { print "*NODE,NSET=NALL" }
$1 == "$Elements" { print "*ELEMENT,TYPE=C3D10,ELSET=EALL" }

section == "$Nodes" && NF == 4 {
    printf "%d,%.10f,%.10f,%.10f\n", $1, x[$1] = $2, y[$1] = $3, z[$1] = $4
}

section == "$Elements" && $2 == 9 && $4 == 1 {
    for (i = 6; i <= 11; i++)
        clamped[$i]
}

# A uniform traction on a 6-node triangle goes to its midside nodes, a third to each.
section == "$Elements" && $2 == 9 && $4 == 3 {
    for (i = 9; i <= 11; i++)
        share[$i] += area($6, $7, $8) / 3
}

section == "$Elements" && $2 == 11 {
    printf "%d,%d,%d,%d,%d,%d,%d,%d,%d,%d,%d\n", ++elements, $6, $7, $8, $9, $10, $11, $12, $13,
        $15, $14
}

END {
    split(traction, t, ",")
    print "*MATERIAL,NAME=STEEL\n*ELASTIC\n210000.,0.3\n*SOLID SECTION,ELSET=EALL,MATERIAL=STEEL"
    print "*STEP\n*STATIC,SOLVER=" solver "\n*BOUNDARY"
    for (node in clamped)
        print node ",1,3"
    print "*CLOAD"
    for (node in share)
        for (i = 1; i <= 3; i++)
            printf "%d,%d,%.10e\n", node, i, share[node] * t[i]
    print "*NODE PRINT,NSET=NALL\nU\n*END STEP"
}
