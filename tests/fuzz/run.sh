#!/usr/bin/env bash
# run.sh FUZZER SECONDS PARSER...: keeps a corpus, words and a log for each parser, beside the
# fuzzer, so that runs on different parsers can go side by side.
set -euo pipefail
fuzzer=$1 seconds=$2 folder=$(dirname "$1") status=0
shift 2

# The words that the parsers look for.
words() {
    grep -rhoE --include='*.c' '"[-A-Za-z0-9_.#*|]{2,}"' lib/io lib/model | tr -d '"' | tr '|' '\n' |
        sort -u | sed -n 's/^.\{1,60\}$/"&"/p'
}

for parser; do
    mkdir -p "$folder/corpus/$parser"
    words >"$folder/$parser.words"
    if MRF_FUZZ=$parser "$fuzzer" -max_total_time="$seconds" -max_len=2048 -timeout=60 \
        -dict="$folder/$parser.words" -artifact_prefix="$folder/$parser-" "$folder/corpus/$parser" \
        tests/fuzz/seeds tests/data/formats tests/data/streams 2>"$folder/$parser.log"; then
        echo "$parser: $(tail -n 1 "$folder/$parser.log")"
    else
        echo "$parser: FAILED; see $folder/$parser.log"
        status=1
    fi
done
exit "$status"
