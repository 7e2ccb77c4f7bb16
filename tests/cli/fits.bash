# Problems whose posteriors are known, for the tests of the samplers.
# shellcheck disable=SC2034 # the tests use these variables

FLORENTINE=("$ROOT/data/florentine-business.tsv" --nodes "$ROOT/data/florentine-families.tsv"
    --model 'edges + kstar(2)' --prior 'normal(0,5.477225575)')

# note KEY [FILE]
note() {
    awk -F '\t' -v key="$1" '$1 == "#note" && $2 == key { print $3 }' "${@:2}"
}

# column_mean NAME FILE
column_mean() {
    rows "$2" | awk -F '\t' -v name="$1" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) at = i; next }
        at { sum += $at } END { print sum / (NR - 1) }'
}

# within TOLERANCE DRAWS REFERENCE: each parameter's CDF is that near to the reference's.
within() {
    mrf-summarize "$2" --against "$3" | tee /dev/stderr | awk -F '\t' -v most="$1" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == "cdf_error") at = i; next }
        /^#/ || $at == "NA" { next }
        { seen = 1; if ($at > most) far = 1 }
        END { exit far || !seen }'
}

# matches DRAWS DATA NOISE [TOLERANCE]
matches() {
    awk -F '\t' -v data="$2" -v noise="$3" 'NR == 1 || ($1 == data && $2 == noise)' \
        "$DATA"/*-posteriors.tsv | cut -f 3- >quantiles.tsv
    within "${4:-0.03}" "$1" quantiles.tsv
}
