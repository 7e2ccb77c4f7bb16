#!/usr/bin/env bash
# ranks.sh MODEL-SAMPLER BATCH SIZE DRAWS THINNING: for each data set of a batch, the number of
# thinned draws below each true parameter.
set -euo pipefail
export LC_ALL=C
# shellcheck source=pipelines/calibration/models.bash
. "$(dirname "$0")/models.bash"
model=${1%-*} batch=$2 size=$3 draws=$4 thinning=$5
case ${1##*-} in
biased) sampler=(mrf-exchange --sampler gibbs --aux-sweeps 1 --bridges 0) ;;
*) sampler=("mrf-${1##*-}") ;;
esac
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# A header and a row, without the fixed parameters.
rank() {
    awk -F '\t' -v truth="$TRUTH" -v thinning="$thinning" '
        BEGIN { for (i = split(truth, words, /[,=]/); i; i -= 2) value[words[i - 1]] = words[i] + 0 }
        /^#/ { if ($2 ~ /^prior\./ && $3 ~ /^fixed/) delete value[substr($2, 7)]; next }
        !columns { columns = split($0, name); next }
        $2 % thinning == 0 { for (i = 1; i <= columns; i++) if (name[i] in value) below[i] += $i < value[name[i]] }
        END {
            for (i = 1; i <= columns; i++) if (name[i] in value) { head = head "\t" name[i]; row = row "\t" below[i] }
            print substr(head, 2) "\n" substr(row, 2)
        }' fit.tsv
}

for ((set = (batch - 1) * size + 1; set <= batch * size; set++)); do
    simulate "$model" "$set"
    "${sampler[@]}" "${PROBLEM[@]}" --chains 1 --draws "$((draws * thinning))" --threads 1 \
        --seed "$((10 ** 9 + set))" -o fit.tsv 2>log || { echo "$1, data set $set: $(<log)" >&2 && exit 1; }
    rank
done | awk 'NR == 1 || NR % 2 == 0'
