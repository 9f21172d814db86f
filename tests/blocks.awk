# Prints cards for a block of linear bricks, and for its faces.
#
# usage: awk -f blocks.awk -v first=ID -v cells=I,J,K -v from=X,Y,Z -v to=X,Y,Z [-v NAME=VALUE]...
#
# Grids and elements are numbered from `first`. `property` is their PSOLID (default 1). With
# `polar` set, the coordinates are in that system, as are the supports. `faces` lists FACE:ACTION,
# where FACE is x-, x+, y- and so on, and ACTION one of
#     hold=DIGITS       in set 1
#     press=P[/SLOPE]   in set 2: the pressure P + SLOPE z
#     region=ID         a BSURFS

function node(i, j, k) {
    return first + i + (n[1] + 1) * (j + (n[2] + 1) * k)
}

function at(axis, step) {
    return low[axis] + (high[axis] - low[axis]) * step / n[axis]
}

# The grids g[1..4] and heights z[1..4] of a face of cell c, counter-clockwise from outside.
function take_face(axis, upper, c, corner, p, u, v) {
    u = upper ? axis % 3 + 1 : (axis + 1) % 3 + 1
    v = 6 - axis - u
    for (corner = 1; corner <= 4; corner++) {
        p[axis] = c[axis] + upper
        p[u] = c[u] + (corner == 2 || corner == 3)
        p[v] = c[v] + (corner > 2)
        g[corner] = node(p[1], p[2], p[3])
        z[corner] = at(3, p[3])
    }
}

function act(action, value, element, corner, ramp) {
    if (action == "hold")
        print "SPC1,1," value "," g[1] "," g[2] "," g[3] "," g[4]
    if (action == "region")
        region[value] = region[value] "," element "," g[1] "," g[2] "," g[3]
    if (action != "press")
        return
    split(value, ramp, "/")
    printf "PLOAD4,2,%d", element
    for (corner = 1; corner <= 4; corner++)
        printf ",%.9e", ramp[1] + ramp[2] * z[corner]
    print "," g[1] "," g[3]
}

function brick(i, j, k, element, f, word, axis, upper, c) {
    printf "CHEXA,%d,%d,%d,%d,%d,%d,%d,%d\n,%d,%d\n", element, property ? property : 1,
        node(i, j, k), node(i + 1, j, k), node(i + 1, j + 1, k), node(i, j + 1, k),
        node(i, j, k + 1), node(i + 1, j, k + 1), node(i + 1, j + 1, k + 1), node(i, j + 1, k + 1)
    split(i " " j " " k, c, " ")
    for (f = 1; f <= face_count; f++) {
        split(face[f], word, "[:=]")
        axis = index("xyz", substr(word[1], 1, 1))
        upper = word[1] ~ /\+/
        if (c[axis] != (upper ? n[axis] - 1 : 0))
            continue
        take_face(axis, upper, c)
        act(word[2], word[3], element)
    }
}

BEGIN {
    split(cells, n, ",")
    split(from, low, ",")
    split(to, high, ",")
    face_count = split(faces, face, " ")
    for (k = 0; k <= n[3]; k++)
        for (j = 0; j <= n[2]; j++)
            for (i = 0; i <= n[1]; i++) {
                printf "GRID,%d,%s,%.12e,%.12e,%.12e,%s\n", node(i, j, k), polar, at(1, i),
                    at(2, j), at(3, k), polar
                if (i < n[1] && j < n[2] && k < n[3])
                    brick(i, j, k, node(i, j, k))
            }
    for (id in region)
        print "BSURFS," id ",,," region[id]
}
