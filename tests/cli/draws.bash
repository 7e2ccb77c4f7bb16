# Draws whose behaviour is known, for the tests of mrf-summarize and mrf-plot.

# chains COUNT LENGTH NAME=EXPRESSION...: a plain table. An expression may use the chain c, the
# iteration i, the column's last value x, and the generators uniform() and normal().
chains() {
    local header='.chain\t.iteration' body='' column
    for column in "${@:3}"; do
        header+="\\t${column%%=*}"
        body+="x = last[c, ++j]; printf \"\\t%.17g\", last[c, j] = ${column#*=};"
    done
    awk -v count="$1" -v size="$2" "
        function uniform() { return (state = state * 48271 % 2147483647) / 2147483647 }
        function normal() { return sqrt(-2 * log(uniform())) * cos(6.283185307179586 * uniform()) }
        BEGIN {
            state = 20120101
            print \"$header\"
            for (i = 1; i <= size; i++)
                for (c = 1; c <= count; c++) { j = 0; printf \"%d\\t%d\", c, i; $body print \"\" }
        }"
}

# noted KEY=VALUE...: makes a stream of the table on standard input, with those notes.
noted() {
    printf '#mrf-stream\t1\tdraws\n'
    for note; do printf '#note\t%s\t%s\n' "${note%%=*}" "${note#*=}"; done
    cat
    echo '#end'
}
