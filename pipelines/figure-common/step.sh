#!/usr/bin/env bash
# step.sh BIN TARGET COMMAND...: makes TARGET whole or not at all, with the tools in BIN, and leaves
# the time that it took in TARGET.seconds. A table is the command's output; a picture is its -o.
set -euo pipefail
PATH=$1:$PATH
target=$2
shift 2

if [[ $target != *.tsv ]]; then
    exec "$@" -o "$target"
fi
trap 'rm -f "$target.part$$"' EXIT
TIMEFORMAT=%1R
LC_ALL=C
{ time "$@" >"$target.part$$" 2>&3; } 3>&2 2>"$target.seconds"
mv "$target.part$$" "$target"
