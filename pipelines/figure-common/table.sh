#!/usr/bin/env bash
# table.sh --against REFERENCE RUN... [--against REFERENCE RUN...]: a row for each run, with its
# time, its least ESS, its largest error in a CDF, and the verdict of mrf-summarize --check.
set -euo pipefail
export LC_ALL=C

# The reasons for a verdict go to RUN.check.
row() {
    local run=$1 reference=$2 summary status=0 verdict=passed
    summary=$(mrf-summarize "$run" --check --against "$reference" 2>"$run.check") || status=$?
    case $status in
    0) ;;
    3) verdict=failed ;;
    *) cat "$run.check" >&2 && return "$status" ;;
    esac
    printf '%s\t%s\t' "$(basename "$run" .tsv)" "$(<"$run.seconds")"
    awk -F '\t' -v verdict="$verdict" '
        NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
        /^#/ || $at["cdf_error"] == "NA" { next }
        $at["ess_bulk"] == "NA" { stuck = 1 }
        !parameters++ || $at["ess_bulk"] < ess { ess = $at["ess_bulk"] }
        $at["cdf_error"] > error { error = $at["cdf_error"] }
        END { printf "%s\t%.3f\t%s\n", stuck ? "NA" : int(ess), error, verdict }' <<<"$summary"
}

printf 'run\tseconds\tess\tcdf_error\tcheck\n'
while (($#)); do
    if [[ $1 == --against ]]; then
        reference=$2
        shift
    else
        row "$1" "$reference"
    fi
    shift
done
