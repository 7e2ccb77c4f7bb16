#!/usr/bin/env bats
load common

@test "the statistics of real networks are ergm's, under its names and in its order" {
    needs_samples data
    for network in $(tail -n +2 "$SAMPLES/data/statistics.tsv" | cut -f 1 | uniq); do
        awk -F '\t' -v network="$network" '$1 == network' "$SAMPLES/data/statistics.tsv" >wanted
        options=(--nodes "$SAMPLES/data/$network.nodes.tsv" --model "$(cut -f 2 wanted | uniq | paste -sd +)")
        if [ "$network" = samplike ]; then options+=(--directed); fi
        mrf-summarize "$SAMPLES/data/$network.edges.tsv" "${options[@]}" | rows >found
        diff <(head -1 found | tr '\t' '\n') <(cut -f 3 wanted)
        tail -1 found | tr '\t' '\n' | paste - wanted |
            awk -F '\t' '($1 - $5) ^ 2 > 1e-16 { print; wrong = 1 } END { exit wrong }'
    done
}

@test "counts are whole numbers" {
    for nodes in 5 7 11 40; do
        seq "$nodes" | awk -v n="$nodes" '{ print $1, $1 % n + 1; print $1, ($1 + 1) % n + 1 } NR < n - 3 { print "0", $1 }' >ties.txt
        mrf-summarize ties.txt --model 'triangle + kstar(2:7) + twopath' | rows | tail -n 1 >counts
        grep -xE '[0-9[:blank:]]+' counts
    done
}

@test "a parameter is named as its term is spelt, with any commas and brackets" {
    printf 'name,x\na,1\nb,2\nc,3\n' >nodes.csv
    model=(--nodes nodes.csv --model 'edges + nodecov(~pmin(x, 2))')
    [ "$(mrf-sim "${model[@]}" --theta 'nodecov.pmin(x,2)=90,edges=-315' --stats | rows | tail -n 1 | cut -f 1)" = 1 ]
    printf 'from,to\na,b\n' | mrf-exact "${model[@]}" --prior 'nodecov.pmin(x,2)=normal(mean=0, sd=sqrt(4))' |
        grep -F 'normal(0,2)'
}
