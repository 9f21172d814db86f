# Prints `count` problems drawn from `seed`, one to a line, as the arguments of `trial` in run.

# Park and Miller's generator, so that every awk draws the same.
function uniform(low, high) {
    state = state * 16807 % 2147483647
    return low + (high - low) * state / 2147483647
}

function whole(low, high) {
    return int(uniform(low, high + 1))
}

function pick(words, list) {
    return list[whole(1, split(words, list, " "))]
}

# Facets of more than about 20 degrees would be a true polygon; curved edges may be coarser.
function cells(problem, faceted, around) {
    around = faceted ? whole(3, 5) : whole(2, 4)
    if (problem in boxes)
        return whole(2, 4) "," whole(1, 3) "," whole(1, 3)
    if (problem == "sphere-sector")
        return whole(1, 3) "," (faceted ? whole(2, 3) : whole(1, 2)) "," around
    if (problem != "sphere" && problem != "cavity")
        return whole(1, 3) "," around "," whole(1, 2)
    around = faceted ? 3 : whole(1, 2)
    return around "," around "," (problem == "cavity" ? whole(5, 7) : whole(1, 3))
}

function size(problem, radius) {
    radius = uniform(2, 40)
    if (problem in boxes)
        return sprintf("%.3g,%.3g,%.3g", radius * uniform(1, 6), radius, radius * uniform(0.3, 2))
    return sprintf("%.3g,%.3g,%.3g", radius,
                   radius * (problem == "cavity" ? uniform(30, 50) : uniform(1.3, 3)),
                   radius * uniform(0.3, 1))
}

BEGIN {
    boxes["bending"] = boxes["weight"] = 1
    kinds = split("cylinder cavity expanded sphere rotor heated sphere-sector torsion " \
                  "cylinder sphere cavity bending cylinder rotor sphere-sector weight", kind, " ")
    for (state = seed; warmed++ < 10;)
        uniform()
    for (n = 1; n <= count; n++) {
        problem = kind[(n - 1) % kinds + 1]
        edges = pick("curved curved curved straight linear")
        shape = pick("tet tet brick wedge pyramid mixed")
        distortion = pick("0 0.1 0.2 0.3")
        # A deck gives loads at nodes. Those that vary with the radius are the closed form's
        # between the nodes only on tidy curved bricks.
        if (problem == "heated" || problem == "torsion") {
            edges = "curved"
            shape = "brick"
            distortion = 0
        }
        field = pick("large small")
        printf "%d %s %s %s %s", n, problem, shape, edges, field
        printf " %s %s", pick("0 0.2 0.3 0.3 0.33 0.42 0.49"), pick("0.2 0.5 1 1 2 5")
        printf " --cells=%s --size=%s", cells(problem, edges != "curved"), size(problem)
        printf " --distort=%s --shuffle --seed=%d", distortion, whole(1, 1000000)
        print pick("y y n") == "y" ? " --place" : "", field == "small" ? "--small-field" : "--quiet"
    }
}
