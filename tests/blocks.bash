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
