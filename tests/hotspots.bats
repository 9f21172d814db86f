# The whole of a breakout analysis in one command.

load common
load blocks

# Three tubes, whose bores have 2.315407 times their pressures.
tubes() {
    { ring 100 0 60 && ring 200 5 100 && ring 300 10 80 && echo "$POLAR"; } |
        deck_of SPC=1 LOAD=2 >deck
}

# has_stresses PRESSURE...: the rows of `table` are the tubes with these pressures.
has_stresses() {
    local vm
    [[ $(wc -l <table) -eq $(($# + 1)) && $(column converged <table | sort -u) == 1 ]]
    for vm in $(column vm <table); do
        holds 'abs(a / (2.315407 * b) - 1) < 0.01' "$vm" "$1"
        shift
    done
}

@test "it converges the distinct spots, highest first, and keeps their models" {
    tubes
    mkdir kept scratch
    TMPDIR=$PWD/scratch hotspots --count 5 --jobs 2 --models kept deck >table
    has_stresses 100 80 60
    [[ $(column element <table | cut -c 1 | xargs) == '2 3 1' && -z $(ls -A scratch) ]]
    [[ $(mesh-info -k peak.vm kept/spot-3.spm) == "$(column vm <table | tail -n 1)" ]]
}

@test "--spot does one of them, from a solved model" {
    tubes
    bdf2mesh deck | mesh-fit-geometry -q | assemble --order 2 | solve | hotspots --spot 2 -o table
    has_stresses 80
    refuses 'no spot 4' hotspots --spot 4 deck
}

@test "it starts from another solver's displacements, also from those of some grids only" {
    tubes
    # Lame's u = p a^2 (1 + nu) ((1 - 2 nu) r + b^2 / r) / (E (b^2 - a^2))
    bdf2mesh deck | mesh-dump nodes | awk 'NR > 1 {
        s = ($1 < 200 ? 60 : $1 < 300 ? 100 : 80) / 2400 * (0.5 + 400 / ($2 ^ 2 + $3 ^ 2))
        printf "%d\t%.9g\t%.9g\t0\n", $1, s * $2, s * $3
    }' >all
    hotspots -q --count 2 --results all deck >table
    has_stresses 100 80
    grep -v '^2' all >some
    hotspots --count 2 --results some deck >table 2>said
    has_stresses 80 60
    grep -q 'warning: the imported displacements cover 24 of 36' said
}

@test "it grows a region whose cut is too near, and says so if it may not" {
    make-deck cavity --cells 2,2,6 >deck
    hotspots --count 1 --elements 12 deck >table
    holds 'a > 12' "$(column elements <table)"
    assert_near "$(column vm <table)" "$(known peak.vm)" 1%
    run -1 hotspots --count 1 --elements 24 --max-elements 24 -o table deck
    [[ $output == *'spot 1 not converged: the cut adds'* && $(column converged <table) == 0 ]]
}

@test "a wrong option is refused before the input is read, and a failed stage stops it" {
    refuses 'count' hotspots --count 0 no-such-deck
    refuses 'tol' hotspots --tol lots no-such-deck
    refuses 'give one' hotspots --count 2 --spot 1 no-such-deck
    refuses 'folder' hotspots --models nowhere no-such-deck
    cube 7 0 0 0 | deck_of 'TITLE = adrift' >deck
    refuses 'free to' hotspots deck
}
