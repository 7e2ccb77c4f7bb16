# What is read off draws, and how it compares with the truth.

# summary COLUMN DRAWS [OPTION...]: the column's values for the parameters, one to a line.
summary() {
    mrf-summarize "${@:2}" 2>/dev/null | awk -F '\t' -v name="$1" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) at = i; next }
        !/^(#|stat\.)/ && at && $at != "NA" { print $at }'
}

least_ess() {
    summary ess_bulk "$1" | sort -g | awk 'NR == 1 { printf "%.4g", $1 }'
}

# values COLUMN FILE
values() {
    awk -F '\t' -v name="$1" '/^#/ { next } !at { for (i = 1; i <= NF; i++) if ($i == name) at = i; next } { print $at }' "$2"
}

# share CONDITION DRAWS COLUMN...: of draws that meet a condition on the columns, which it calls a and b.
share() {
    paste <(values "$3" "$2") <(values "${4:-$3}" "$2") | awk "{ a = \$1; b = \$2; n += $1 } END { printf \"%.4g\", n / NR }"
}

# distance A B
distance() {
    [[ -n $1 && -n $2 ]] && calc "sqrt(($1 - ($2)) ^ 2)"
}

# The greatest size of the numbers that it reads.
greatest() {
    awk '{ x = $1 < 0 ? -$1 : $1; if (x > most) most = x } END { if (NR) printf "%.3g", most }'
}

# worst EXPRESSION DRAWS VALUE...: the greatest size of an expression in the parameters' mean and sd,
# and in a and b, which come in pairs from the values.
worst() {
    paste <(summary mean "$2") <(summary sd "$2") <(printf '%s\t%s\n' "${@:3}") |
        awk -F '\t' "\$3 != \"\" { mean = \$1; sd = \$2; a = \$3; b = \$4; print $1 }" | greatest
}

# known DATA NOISE: writes that posterior's rows of the exact tables to known.tsv.
known() {
    awk -F '\t' -v data="$1" -v noise="$2" 'NR == 1 || ($1 == data && $2 == noise)' \
        "$EXACT"/{grid,network}-posteriors.tsv | cut -f 3- >known.tsv
}

# matches FIGURE DRAWS REFERENCE [LIMIT]: the worst error of the CDF, at the reference's quantiles.
matches() {
    answer "$1: CDF error" "$(summary cdf_error "$2" --against "$3" | greatest)" "<= ${4:-0.03}"
}

# checked FIGURE DRAWS STATUS
checked() {
    local status=0
    mrf-summarize --check "$2" >/dev/null 2>check.log || status=$?
    answer "$1: status of --check" "$status" "== $3"
    [ "$status" = "$3" ] || cat check.log
}

# known_fit FIGURE LIMIT COMMAND...: a fit to an ESS of 4,000, in a time limit, beside known.tsv.
known_fit() {
    timed fit.tsv "${@:3}" --ess 4000
    time_limit "$1" "$2"
    matches "$1" fit.tsv known.tsv
    checked "$1" fit.tsv 0
}
