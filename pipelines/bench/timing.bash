# Times: ours, the yardsticks' and the peers'.
# shellcheck disable=SC2034 # the cases use them

# timed OUTPUT COMMAND...: sets WALL and CPU, in seconds, and MEMORY, in MB, if GNU time is there.
timed() {
    local output=$1 TIMEFORMAT='%R %U %S' user system gauge=()
    shift
    if /usr/bin/time -f %M true >/dev/null 2>&1; then gauge=(/usr/bin/time -f %M -o memory); fi
    { time "${gauge[@]}" "$@" >"$output" 2>&3 </dev/null; } 3>&2 2>seconds
    read -r WALL user system <seconds
    CPU=$(calc "$user + $system")
    MEMORY=
    if [ ${#gauge[@]} -gt 0 ]; then MEMORY=$(calc "$(<memory) / 1000"); fi
}

# time_limit FIGURE LIMIT: the last run's wall time, in yardstick seconds.
time_limit() {
    speed "$1: seconds" "$WALL" "yardstick second" "$YARDSTICK" "<= $2"
}

# memory_limit FIGURE LIMIT
memory_limit() {
    speed "$1: MB" "$MEMORY" limit "$2" '<= 1'
}

# ess_rate FIGURE DRAWS AGAINST THEIR_DRAWS THEIR_SECONDS GOAL: the least bulk ESS, per CPU second.
ess_rate() {
    local theirs=
    if [ -n "$5" ]; then theirs=$(calc "$(least_ess "$4") / $5"); fi
    speed "$1: ESS per CPU second" "$(calc "$(least_ess "$2") / $CPU")" "$3" "$theirs" "$6"
    if [ -n "$5" ]; then echo "    $3: an ESS of $(least_ess "$4") in $5 CPU seconds"; fi
}

build_yardstick() {
    [ -e "$SAMPLES/yardsticks/$1.c" ] &&
        ${CC:-cc} -O3 -march=native "$SAMPLES/yardsticks/$1.c" -o "$1" -lgsl -lgslcblas -lm 2>"$1.log"
}

# Sets YARDSTICK, the time of 60 million textbook updates, and BARE_RATE, the bare kernel's millions
# of updates a second; or leaves them empty.
time_yardstick() {
    YARDSTICK='' BARE_RATE=''
    build_yardstick kernel_limit && ./kernel_limit >kernel_limit.txt || return 0
    YARDSTICK=$(calc "0.06 * $(awk '$1 == "scalar" { print $2 }' kernel_limit.txt)")
    BARE_RATE=$(calc "1000 / $(awk '$1 == "bit-sliced" { print $2 }' kernel_limit.txt)")
}

# peer PACKAGE SCRIPT ARGUMENT...: prints the figure that the script leaves in peer.txt, or nothing
# where R lacks the package.
peer() {
    [ "${PEERS:-yes}" = yes ] && Rscript -e "library($1)" >/dev/null 2>&1 || return 0
    rm -f peer.txt
    Rscript "$HERE/peers/$2" "${@:3}" >peer.log 2>&1 </dev/null || tail peer.log >&2
    cat peer.txt
}
