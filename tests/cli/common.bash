# Loaded by every bats file. Each test starts in an empty folder of its own.
# shellcheck disable=SC2034,SC2154 # the tests use these variables, and bats sets those
bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
DATA=$ROOT/tests/data
# Third-party samples, which are no part of the project.
SAMPLES=${MRF_SAMPLES:-$ROOT/../shared}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

needs_samples() {
    [ -d "$SAMPLES/$1" ] || skip "the third-party samples in $1/ are absent"
}

# For a long comparison of posteriors, whose code other tests run too.
needs_full_speed() {
    if ldd "$(command -v mrf-sim)" | grep -q libasan; then skip 'the run without sanitizers has it'; fi
}

# refused STATUS TEXT COMMAND...: it exits with STATUS, and prints one line that names it and holds TEXT.
refused() {
    local wanted=$1 text=$2
    shift 2
    run --separate-stderr "$@"
    echo "status $status: $stderr"
    [ "$status" -eq "$wanted" ] && [ "${#stderr_lines[@]}" -eq 1 ] && [[ $stderr == mrf-*": "*"$text"* ]]
}

# near VALUE EXPECTED TOLERANCE
near() {
    echo "$1 should be $2 within $3"
    awk -v a="$1" -v b="$2" -v t="$3" 'BEGIN { exit !(a ~ /[0-9]/ && a - b <= t && b - a <= t) }'
}

# rows [FILE]: a stream less its comment lines.
rows() {
    grep -v '^#' "$@"
}

# cell ROW COLUMN [FILE]: from a table with a header, whose first column names the rows.
cell() {
    rows "${@:3}" | awk -F '\t' -v row="$1" -v column="$2" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == column) at = i; next }
        $1 == row && at { print $at; exit }'
}
