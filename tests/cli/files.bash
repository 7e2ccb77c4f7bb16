# For the tests of reading and writing files.

# fact KEY FILE [OPTION...]: one line of --describe.
fact() {
    mrf-convert --describe "${@:2}" | awk -F '\t' -v key="$1" '$1 == key { print $2 }'
}

# is VALUE EXPECTED
is() {
    echo "'$1' should be '$2'"
    [ "$1" = "$2" ]
}

# ties FILE [OPTION...]: a network on one line, as a-b b-c, with a>b for direction and ? after a gap.
ties() {
    mrf-convert "$@" | awk -F '\t' '
        $1 == "#network" { link = $3 == "directed" ? ">" : "-" }
        $1 == "#end" { whole = 1 }
        !/^#/ && seen++ { text = text " " $1 link $2 ($3 == "NA" ? "?" : "") }
        END { print whole ? substr(text, 2) : "refused" }'
}

# grid FILE [OPTION...]: a grid on one line, as 1 0 / 0 1.
grid() {
    mrf-convert --to matrix "$@" | tr '\t' ' ' | paste -sd / | sed 's|/| / |g'
}

# header KEYWORD FILE [OPTION...]: the cells of those lines of the stream's header.
header() {
    mrf-convert "${@:2}" | sed -n "s/^#$1\t//p" | tr '\t' ' ' | paste -sd ' '
}

# put FILE TEXT: writes the text, with printf's escapes.
put() {
    printf '%b' "$2" >"$1"
}

needs_format() {
    mrf-convert "$1" 2>&1 >/dev/null | grep -q 'this build cannot' || return 0
    skip "this build lacks the library for ${1##*.}"
}
