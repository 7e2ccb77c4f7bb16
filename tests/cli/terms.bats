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
