#!/usr/bin/env bash
# run.sh FOLDER CASE...: runs each in turn, prints its rows, and keeps them in FOLDER/CASE.tsv.
# A wrong answer makes it fail, and a speed that falls short does not.
set -uo pipefail
export LC_ALL=C
HERE=$(cd "$(dirname "$0")" && pwd)
export EXACT=$HERE/../../tests/data SAMPLES=${SAMPLES:-$HERE/../../../shared} SEEDS=${SEEDS:-1}
export SEED=${SEEDS%% *}
for part in "$HERE"/../calibration/models.bash "$HERE"/*.bash "$HERE"/cases/*.bash; do
    # shellcheck source=/dev/null
    . "$part"
done

mkdir -p "$1" && cd "$1" || exit 1
shift
time_yardstick
status=0
show_columns
for name; do
    begin_table "$name.tsv"
    # Within a condition, the shell would ignore -e.
    (
        set -e
        "case_$name"
    )
    ended=$?
    if [ "$ended" -ne 0 ] || grep -qw WRONG "$name.tsv"; then status=1 && echo "$name: failed" >&2; fi
done
exit "$status"
