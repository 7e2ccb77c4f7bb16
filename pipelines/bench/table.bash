# The rows of the table. Each ends with the seconds of the last run that was timed.

COLUMNS_OF_TABLE=(figure mrf against theirs ratio goal met wall cpu)

calc() {
    awk "BEGIN { printf \"%.4g\", $1 }"
}

show() {
    printf '%-62s %9s  %-16s %8s %8s  %-7s %-7s %7s %7s\n' "$@"
}

show_columns() {
    show "${COLUMNS_OF_TABLE[@]}"
}

keep() {
    local IFS=$'\t'
    echo "$*" >>"$TABLE"
}

begin_table() {
    TABLE=$1
    : >"$TABLE"
    keep "${COLUMNS_OF_TABLE[@]}"
}

add_row() {
    show "$@" "${WALL:--}" "${CPU:--}"
    keep "$@" "${WALL:--}" "${CPU:--}"
}

# holds VALUE GOAL, as in: holds 31 '>= 25'. What is no number never does.
holds() {
    [[ $1 =~ ^-?[0-9] ]] && awk "BEGIN { exit !($1 $2) }"
}

# speed FIGURE OURS AGAINST THEIRS GOAL: the goal is for OURS / THEIRS.
speed() {
    local ratio=- met=skipped
    if [[ -n $2 && -n $4 ]]; then
        ratio=$(calc "$2 / $4") met=NO
        if holds "$ratio" "$5"; then met=yes; fi
    fi
    add_row "$1" "${2:--}" "$3" "${4:-absent}" "$ratio" "$5" "$met"
}

# answer FIGURE VALUE GOAL
answer() {
    local met=WRONG
    if holds "$2" "$3"; then met=yes; fi
    add_row "$1" "${2:--}" - - - "$3" "$met"
}

# needs FILE...: ends a case, visibly, if one of the samples is absent.
needs() {
    for file; do
        [ -e "$SAMPLES/$file" ] || { echo "${TABLE%.tsv}: skipped, as $SAMPLES/$file is absent" && exit 0; }
    done
}
