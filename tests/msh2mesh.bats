load common
load deck

MESHES=$ROOT/tests/meshes

# table NAME FILE [COLUMNS]: a table of the mesh's model, without its header.
table() {
    msh2mesh -q "$2" | mesh-dump "$1" | tail -n +2 | cut -f "${3:-1-}"
}

# mesh ELEMENT...: version 2.2, on the corners of a unit tetrahedron and one node beyond it.
mesh() {
    cat >mesh.msh <<END
\$MeshFormat
2.2 0 8
\$EndMeshFormat
\$Nodes
5
40 0 0 1
10 0 0 0
20 1 0 0
30 0 1 0
50 1 1 1
\$EndNodes
\$Elements
$#
$(printf '%s\n' "$@")
\$EndElements
END
}

tet='7 4 2 1 3 10 20 30 40'

# spoiled PATTERN FILE SCRIPT: the file is refused once sed has changed it.
spoiled() {
    LC_ALL=C sed "$3" "$2" >bad.msh
    refuses "$1" msh2mesh bad.msh
}

# big WIDTH NUMBER...: numbers below 256, with the high byte first.
big() {
    local zeros='\x00\x00\x00\x00\x00\x00\x00' bytes
    printf -v bytes '\\x%02x' "${@:2}"
    printf '%b' "${bytes//\\x/"${zeros:0:4*($1-1)}\\x"}"
}

# reals DIGITS: doubles that are 0 or 1, with the high byte first.
reals() {
    local digits=${1//0/Z}
    digits=${digits//1/\\x3f\\xf0\\0\\0\\0\\0\\0\\0}
    printf '%b' "${digits//Z/\\0\\0\\0\\0\\0\\0\\0\\0}"
}

@test "every version and encoding gives the bar's groups, with their true sizes" {
    for file in "$MESHES"/bar-*.msh; do
        table groups "$file" 1-3,5,6 | are '1 point origin 0 0' '1 curve edge 0 1' \
            '1 surface root 0 1' '2 surface free end 0 1' '3 surface 0 2' '4 surface joint 0 1' \
            '1 volume bar 0 3' '2 volume tip 0 1'
    done
}

@test "every midside node of all four shapes is at the middle of its edge" {
    # The edges are those of formats/spm.md.
    for file in "$MESHES"/bar-{22,41}{,-binary}.msh; do
        { table nodes "$file" && table elements "$file"; } | awk -F '\t' '
            BEGIN {
                edges["tetrahedron"] = "01 12 20 03 13 23"
                edges["pyramid"] = "01 12 23 30 04 14 24 34"
                edges["wedge"] = "01 12 20 03 14 25 34 45 53"
                edges["brick"] = "01 12 23 30 04 15 26 37 45 56 67 74"
            }
            !($2 in edges) { for (i = 2; i <= 4; i++) x[$1, i] = $i; next }
            {
                shapes += !seen[$2]++
                count = split(edges[$2], edge, " ")
                corners = split($5, node, " ") - count
                for (e = 1; e <= count; e++)
                    for (i = 2; i <= 4; i++) {
                        ends = x[node[substr(edge[e], 1, 1) + 1], i]
                        ends += x[node[substr(edge[e], 2) + 1], i]
                        wrong += (ends - 2 * x[node[corners + e], i]) ^ 2 > 1e-18
                    }
            }
            END { exit wrong || shapes != 4 }'
    done
}

@test "face and centre nodes are left out, with a warning" {
    run -0 msh2mesh -o model "$MESHES/bar-22-binary.msh"
    [[ $output == *'warning: the face and centre nodes'* ]]
    [[ $(mesh-info -k nodes model) == $(msh2mesh "$MESHES/bar-22.msh" | mesh-info -k nodes) ]]
}

@test "ids are kept, nodes without a solid are not, and a left-handed element is turned" {
    mesh '7 4 2 1 3 10 30 20 40'
    table nodes mesh.msh 1-4 | are '10 0 0 0' '20 1 0 0' '30 0 1 0' '40 0 0 1'
    table elements mesh.msh | are '7 tetrahedron 3 0 10 20 30 40'
}

@test "an element that version 2.2 repeats for each group is one element in both" {
    mesh "$tet" '8 4 2 1 3 20 30 40 50' '9 4 2 2 3 10 30 20 40' '8 4 2 2 3 20 30 40 50' \
        '1 2 2 5 1 10 20 30' '2 2 2 5 1 30 20 10'
    table elements mesh.msh 1 | are 7 8
    table groups mesh.msh | are '5 surface 1 0 0.5' '1 volume 2 0 0.5' '2 volume 2 0 0.5'
}

@test "big-endian files of both versions are read" {
    { printf '%s\n' "\$MeshFormat" '2.2 1 8' && big 4 1 &&
        printf '%s\n' '' "\$EndMeshFormat" "\$Nodes" 4 &&
        big 4 1 && reals 000 && big 4 2 && reals 100 && big 4 3 && reals 010 && big 4 4 &&
        reals 001 && printf '%s\n' '' "\$EndNodes" "\$Elements" 1 &&
        big 4 4 1 2 7 0 3 1 2 3 4 && printf '%s\n' '' "\$EndElements"; } >2.msh
    for width in 4 8; do
        { printf '%s\n' "\$MeshFormat" "4.1 1 $width" && big 4 1 &&
            printf '%s\n' '' "\$EndMeshFormat" "\$Nodes" &&
            big $width 1 4 1 4 && big 4 3 3 0 && big $width 4 1 2 3 4 && reals 000100010001 &&
            printf '%s\n' '' "\$EndNodes" "\$Elements" && big $width 1 1 7 7 && big 4 3 3 4 &&
            big $width 1 7 1 2 3 4 && printf '%s\n' '' "\$EndElements"; } >$width.msh
    done
    for file in 2.msh 4.msh 8.msh; do
        table elements $file | are '7 tetrahedron 3 0 1 2 3 4'
        table nodes $file 2-4 | are '0 0 0' '1 0 0' '0 1 0' '0 0 1'
    done
}

@test "gzip, Windows text and unknown sections change nothing" {
    table group_members "$MESHES/bar-41.msh" >wanted
    gzip <"$MESHES/bar-41-binary.msh" >packed
    { printf '\xef\xbb\xbf' && sed 's/$/\r/' "$MESHES/bar-41.msh"; } >windows
    { cat "$MESHES/bar-41.msh" && printf '%s\n' "\$Mine" "\$Nodes 3" "\$EndMine"; } >longer
    for file in packed windows longer; do
        table group_members $file | diff - wanted
    done
}

@test "groups keep their size through subdivision" {
    msh2mesh "$MESHES/bar-41.msh" | split-mesh | split-mesh | mesh-dump groups >sizes
    column measure <sizes | are 0 1 1 1 2 1 3 1
    column members <sizes | head -n 3 | are 1 4 16
}

@test "shells, separate bodies, missing volumes and periodic faces are warned of" {
    mesh "$tet" '1 2 2 5 1 10 20 50'
    run -0 msh2mesh -o model mesh.msh
    [[ $output == *'surface 5'*'no part of a solid'* ]]
    refuses "1 element.*'surface:5'.*no part of a solid" mesh-apply --on surface:5 --fix x model
    mesh "$tet" '8 4 2 1 4 50 60 70 80'
    sed 's/^5$/8\n60 2 1 1\n70 1 2 1\n80 1 1 2/' mesh.msh | msh2mesh 2>&1 >model | grep '2 bodies'
    sed -E '/^.Entities/{n;s/3$/4/}; s/^.EndEntities/9 0 0 0 1 1 1 0 0\n&/' "$MESHES/bar-41.msh" |
        msh2mesh 2>&1 >model | grep 'volume 9, have no elements'
    printf '%s\n' "\$Periodic" 0 "\$EndPeriodic" | cat "$MESHES/bar-41.msh" - |
        msh2mesh 2>&1 >model | grep 'not tied'
}

@test "one file of a split mesh is refused" {
    mesh '7 4 4 1 3 1 2 10 20 30 40'
    refuses 'only 1 of the partitions.*-part_split' msh2mesh mesh.msh
    spoiled 'only 2 of the partitions' "$MESHES/bar-parts.msh" '/^.PartitionedE/{n;s/2/3/}'
    mesh '7 4 4 1 3 1 2 10 20 30 40' '8 4 5 1 3 2 1 -2 20 30 40 50'
    table elements mesh.msh 1 | are 7 8
}

@test "what is not supported is refused with the remedy" {
    mesh '1 2 2 5 1 10 20 30'
    refuses 'no solid elements, only surface.*gmsh -3' msh2mesh mesh.msh
    mesh '7 29 2 1 3'
    refuses 'mesh.msh:14: element type 29.*-order 2' msh2mesh mesh.msh
    spoiled 'bad.msh:2: MSH 4 is not.*msh41' mesh.msh 's/^2.2/4/'
    spoiled 'ParametricNodes.*msh41' mesh.msh 's/Nodes/ParametricNodes/'
    refuses 'not a Gmsh mesh.*gmsh -3' msh2mesh "$MESHES/bar.geo"
    cat "$MESHES/bar-22.msh" "$MESHES/bar-22.msh" >twice
    refuses 'second mesh' msh2mesh twice
}

@test "a damaged mesh is refused with its line" {
    mesh "$tet"
    spoiled ':5: the number of nodes is 2000000000, more' mesh.msh 's/^5$/2000000000/'
    spoiled ":10: expected .EndNodes, but found '50'" mesh.msh 's/^5$/4/'
    spoiled ":8: expected a coordinate, but found '1,5'" mesh.msh 's/^20 1/&,5/'
    spoiled ':8: a coordinate is not a finite' mesh.msh 's/^20 1/20 nan/'
    spoiled 'node 10 is defined twice' mesh.msh 's/^50/10/'
    spoiled ':14: element 7 has node 41, which' mesh.msh 's/ 40$/ 41/'
    spoiled ':14: element 7 has node 30 twice' mesh.msh 's/ 40$/ 30/'
    spoiled ':14: an element has too many' mesh.msh 's/ 40$/ 40 50/'
    spoiled ':14: .*element 7 enclose no volume' mesh.msh 's/^40 0 0 1/40 1 1 0/'
    spoiled 'nodes are announced' "$MESHES/bar-41.msh" '/^.Nodes/{n;s/ / 1/}'
    mesh "$tet" '7 4 2 1 3 20 30 40 50'
    refuses ':15: element 7 is defined twice' msh2mesh mesh.msh
}

@test "a file that is cut anywhere is refused, a binary one with its offset" {
    for file in "$MESHES"/bar-{22,41}{,-binary}.msh; do
        size=$(wc -c <"$file")
        for tenths in 1 5 9; do
            head -c $((size * tenths / 10)) "$file" >cut.msh
            refuses '^msh2mesh: cut.msh(:[0-9]+|: byte [0-9]+): ' msh2mesh cut.msh
        done
    done
    grep -q byte refused.err
}

@test "a bare mesh is not solved, and the message names the tools that it needs" {
    msh2mesh "$MESHES/bar-41.msh" >model
    refuses '30 of 30 elements have no material.*mesh-apply' assemble model
    for file in bar-22.msh bar-41-binary.msh; do
        refuses 'Gmsh mesh.*msh2mesh.*mesh-apply' adapt "$MESHES/$file"
    done
}
