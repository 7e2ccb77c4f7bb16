# Pearson's test that ranks from 0 to `highest` are uniform over ten bins, for each column of each
# file. A case fails if one of its p-values is below 0.01 / the number of tests in all.

# The upper tail of chi-squared on 9 degrees of freedom, by the series of the incomplete gamma function.
function upper_tail(chi_squared,    x, term, sum, k) {
    x = chi_squared / 2
    if (x > 40) return 0
    term = sum = exp(4.5 * log(x) - x) / 52.34277778455352 # Gamma(5.5)
    for (k = 1; k < 200; k++) sum += term *= x / (4.5 + k)
    return sum < 1 ? 1 - sum : 0
}

BEGIN { FS = OFS = "\t" }

FNR == 1 {
    first = tests
    for (i = 1; i <= NF; i++) {
        parameter[++tests] = $i
        owner[tests] = FILENAME
        gsub(/.*\/|\.tsv$/, "", owner[tests])
    }
    next
}

{
    for (i = 1; i <= NF; i++) {
        sets[first + i]++
        count[first + i, int($i * 10 / (highest + 1))]++
    }
}

END {
    for (rank = 0; rank <= highest; rank++) share[int(rank * 10 / (highest + 1))] += 1 / (highest + 1)
    print "case", "parameter", "data_sets", "chi_squared", "p_value", "uniform"
    for (t = 1; t <= tests; t++) {
        sum = 0
        for (bin in share) sum += (count[t, bin] - sets[t] * share[bin]) ^ 2 / (sets[t] * share[bin])
        p = sum ? upper_tail(sum) : 1
        print owner[t], parameter[t], sets[t], sprintf("%.1f", sum), sprintf("%.2g", p), (p >= 0.01 / tests ? "yes" : "no")
    }
}
