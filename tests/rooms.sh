#!/usr/bin/env bash
# rooms.sh includes|calls FOLDER: holds the library to the map in lib/README.md.
# It reads who uses whom from the sources in FOLDER, or from the objects that were built there, and
# prints each use that the map forbids and each circle of modules or of folders.
set -euo pipefail
export LC_ALL=C
map=$(cd "$(dirname "$0")/.." && pwd)/lib/README.md
cd "$2"

# Each prints pairs of modules: the user, and the one that it uses.
includes() {
    grep -r --include='*.[ch]' --include='*.def' '^#include "' . |
        sed -E 's|^\./(.*)\.[a-z]+:#include "(.*)\.[a-z]+".*|\1 \2|'
}

calls() {
    find . -name '*.o' -exec nm -A -g -P {} + | sed -E 's|^\./([^.]*)[^ ]*|\1|' |
        awk '$3 == "U" { wanted[$1, $2] } $3 != "U" { home[$2] = $1 }
            END { for (use in wanted) if (split(use, u, SUBSEP) && u[2] in home) print u[1], home[u[2]] }'
}

# A room may use those in the map's last column, and whatever they may.
forbidden() {
    awk -F '|' 'function may(a, b,   c) {
            if (a == b) return 1
            for (c in rooms) if ((a, c) in uses && may(c, b)) return 1
        }
        NR == FNR {
            if ($2 !~ /^ `[a-z]+\/` $/) next
            gsub(/[ `\/]/, "", $2)
            rooms[$2]
            for (n = split($4, used, /[ ,`]+/); n > 0; n--) uses[$2, used[n]]
            next
        }
        {
            split($0, ends, " "); split(ends[1], from, "/"); split(ends[2], to, "/")
            if (!(from[1] in rooms) || !may(from[1], to[1])) print ends[1] " may not use " ends[2]
        }' "$map" -
}

circles() {
    { tsort 2>&1 >/dev/null || true; } | sed 's/^tsort: //'
}

pairs=$("$1" | sort -u)
faults=$(
    forbidden <<<"$pairs"
    circles <<<"$pairs"
    sed -E 's|/[^/ ]* | |; s|/[^/ ]*$||' <<<"$pairs" | circles
)
if [ -z "$pairs" ] || [ -n "$faults" ]; then
    echo "${faults:-nothing was found in $2}"
    exit 1
fi
