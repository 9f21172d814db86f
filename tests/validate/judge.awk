# Prints the table of the validation study from its raw results, and fails unless the error bar
# holds. Errors are in percent.

function abs(x) {
    return x < 0 ? -x : x
}

function median(values, n, i, j, kept) {
    for (i = 2; i <= n; i++) {
        kept = values[i]
        for (j = i; j > 1 && values[j - 1] > kept; j--)
            values[j] = values[j - 1]
        values[j] = kept
    }
    return (values[int((n + 1) / 2)] + values[int(n / 2) + 1]) / 2
}

BEGIN {
    format = "%3s %-13s %-7s %-8s %-5s %4s %3s %6s %7s %7s %s\n"
    printf format, "no", "problem", "shape", "edges", "field", "nu", "tol", "dofs", "true",
        "claimed", "verdict"
}

NF < 13 {
    printf format, $1, $2, $3, $4, $5, $6, $7, "-", "-", "-", NF == 11 ? "no peak" : "failed"
    next
}

{
    error = 100 * ($12 / $8 - 1)
    claim = 100 * $13
    # What the reference can resolve: the doubt of its formula, the solver's accuracy, and in
    # small field the rounding of the deck's numbers to as few as five digits.
    floor = 100 * ($9 + ($5 == "small" ? 1e-4 : 1e-5))
    verdict = $10 ? "ok" : "unconverged"
    if (abs(error) > claim + floor) {
        verdict = "UNDERCLAIMED"
        under++
    }
    if ($10 && abs(error) > $7 + floor) {
        verdict = "WRONG"
        wrong++
    }
    converged += $10
    ratio[++ratios] = claim / (abs(error) > floor ? abs(error) : floor)
    printf format, $1, $2, $3, $4, $5, $6, $7, $11, sprintf("%+.4f", error), sprintf("%.4f", claim),
        verdict
}

END {
    typical = ratios ? median(ratio, ratios) : 0
    printf "\n%d problems: %d converged, %d outside their tolerance, %d outside their error bar\n",
        count, converged, wrong, under
    printf "median claim: %.1f times the true error, or the floor of the reference\n", typical
    # A median of a few says little.
    exit wrong + under > 0 ||
        (!breakout && (converged < 0.95 * count || (count >= 100 && typical > 5)))
}
