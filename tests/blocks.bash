# Loaded by the suites that build their decks from blocks of bricks.

# block FIRST CELLS FROM TO FACES [NAME=VALUE]: see blocks.awk.
block() {
    awk -f "$ROOT/tests/blocks.awk" -v first="$1" -v cells="$2" -v from="$3" -v to="$4" \
        -v faces="$5" -v "${6-unused=}"
}

# model_at ORDER: solve `deck` to `model`.
model_at() {
    bdf2mesh deck | assemble --order "$1" | solve >model
}

# probe X,Y,Z FIELD
probe() {
    mesh-probe --at "$1" "$2" model
}

# ring FIRST Z PRESSURE [CELLS]: an eighth of a tube of radii 10 and 20 in plane strain, from z = Z.
# It needs POLAR. The stresses at its bore are -1 and 5 / 3 times the pressure, and a quarter of
# their sum, so von Mises' is 2.315407 times the pressure.
ring() {
    block "$1" "${4-3,4,1}" "10,0,$2" "20,45,$(($2 + 4))" \
        "y-:hold=2 y+:hold=2 z-:hold=3 z+:hold=3 x-:press=$3" polar=9
}

export POLAR=CORD2C,9,,0.,0.,0.,0.,0.,1.,1.,0.,0.
