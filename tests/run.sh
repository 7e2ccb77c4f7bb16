#!/usr/bin/env bash
# Runs test programs and bats files, a few at a time, and adds up the TAP lines that they print.
set -uo pipefail
export BUILD=${BUILD:-$PWD/build}
export PATH=$BUILD/bin:$PATH
# A test that starts make must not join the make that started it.
unset MAKEFLAGS MAKELEVEL MFLAGS
logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT

run_one() {
    local log=$2/${1//\//_} began=$SECONDS
    case $1 in
    *.bats) bats --tap "$1" ;;
    *) ${EMULATOR:-} "$1" ;;
    esac >"$log" 2>&1 </dev/null || grep -q '^not ok' "$log" || echo "not ok - $1 broke off" >>"$log"
    grep -qE '^(not )?ok' "$log" || echo "not ok - $1 ran no test" >>"$log"
    echo "$1: $(grep -c '^ok' "$log") ok, $((SECONDS - began)) s$(
        echo
        grep -iE '^ok.*# skip' "$log"
        if grep -q '^not ok' "$log"; then grep -v '^ok' "$log"; fi
    )"
}
export -f run_one

# shellcheck disable=SC2016 # the inner shell expands them
printf '%s\0' "$@" | xargs -0 -n 1 -P "$(nproc)" bash -c 'run_one "$1" "$0"' "$logs"
cat "$logs"/* | awk '
    /^ok/ { if (tolower($0) ~ /# skip/) skipped++; else passed++ }
    /^not ok/ { failed++ }
    END {
        if (skipped) print skipped " skipped"
        print passed + 0 " passed, " failed + 0 " failed"
        exit failed > 0 || passed == 0
    }'
