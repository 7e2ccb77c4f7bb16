#!/usr/bin/env bats
# Fits under an estimated likelihood, and networks with two phases.
load common
load fits

# Two groups of 60, in a directed network whose pairs are independent.
pairs() {
    seq 120 | awk 'BEGIN { print "name\tgroup" } { print $1 "\t" $1 % 2 }' >nodes.tsv
    mrf-sim --model 'edges + mutual' --nodes nodes.tsv --directed --theta -5,3 --seed 1 -o ties.tsv
    PAIRS=(ties.tsv --model 'edges + mutual' --prior 'normal(0,100)')
}

# A pair has neither tie, one or both, with chances whose posterior is Dirichlet's. So the log odds have
# the moments of logs of gamma variables.
@test "the estimate gives the exact posterior, and records an error under the draws' own" {
    pairs
    mrf-exchange "${PAIRS[@]}" --ess 2000 --seed 1 -o fit.tsv
    [ "$(note method fit.tsv)" = estimated ]
    mrf-summarize --check fit.tsv >summary
    read -r edges mutual < <(mrf-summarize ties.tsv --model 'edges + mutual' | rows | tail -n 1)
    read -r mean sd < <(awk -v both="$mutual" -v one=$((edges - 2 * mutual)) 'BEGIN {
        none = 7140 - one - both
        print log(both - 0.5) + log(none - 0.5) - 2 * log((one - 0.5) / 2), sqrt(1 / (both - 0.5) + 4 / (one - 0.5)) }')
    near "$(cell mutual mean summary)" "$mean" "$(awk "BEGIN { print 0.1 * $sd }")"
    near "$(cell mutual sd summary)" "$sd" "$(awk "BEGIN { print 0.06 * $sd }")"
    awk -v error="$(note likelihood_error fit.tsv)" -v ess="$(cell mutual ess_bulk summary)" \
        'BEGIN { exit !(error > 0 && error < 1 / sqrt(ess)) }'
}

@test "--method exchange never uses one, nor does a run with a part of that algorithm set" {
    pairs
    for way in '--method exchange' '--bridges 1'; do
        # shellcheck disable=SC2086 # two words
        mrf-exchange "${PAIRS[@]}" $way --draws 5 --seed 1 -o fit.tsv
        [ "$(note method fit.tsv)" = exchange ]
    done
}

@test "its rows depend on the seed and the chain alone, and carry on from a checkpoint" {
    pairs
    mrf-exchange "${PAIRS[@]}" --draws 700 --chains 2 --seed 1 -o whole.tsv
    MRF_CPU=portable mrf-exchange "${PAIRS[@]}" --draws 700 --first-chain 2 --chains 1 --threads 1 --seed 1 |
        rows | tail -n +2 | cmp - <(rows whole.tsv | awk '$1 == 2')
    again=(mrf-exchange "${PAIRS[@]}" --draws 700 --chains 2 --seed 1 --checkpoint saved --checkpoint-interval 0 -o fit.tsv)
    for seconds in 0.2 0.3 0.4 0.5; do timeout "$seconds" "${again[@]}" || true; done
    "${again[@]}"
    cmp whole.tsv fit.tsv
}

@test "a count that is zero in the data ends the posterior where it should" {
    seq 150 | awk 'BEGIN { print "name\tgroup" } { print $1 "\t" ($1 > 140 ? "few" : "many") }' >nodes.tsv
    seq 139 | awk 'BEGIN { print "from\tto" } { print $1 "\t" $1 + 1 }' >ties.tsv
    model=(ties.tsv --nodes nodes.tsv --model 'edges + nodematch(group, diff=TRUE) + gwesp(0.1)' --prior 'gwesp=fixed(0)')
    mrf-exchange "${model[@]}" --prior 'edges=fixed(-4)' --ess 2000 --seed 1 | mrf-summarize >summary
    # The 45 dyads among the few, under a normal(0,10) prior.
    exact=$(awk 'BEGIN { for (t = -60; t < 20; t += 0.01) { w = exp(-t * t / 200) / (1 + exp(t - 4)) ^ 45; sum += w; mean += w * t }
        print mean / sum }')
    near "$(cell nodematch.group.few mean summary)" "$exact" 0.6
}

@test "a noisy network whose posterior lies between two phases fits, and the two methods agree" {
    mrf-sim --nodes 30 --model 'edges + gwesp(0.5)' --theta -4,1.5 --seed 2 -o ties.tsv
    model=(ties.tsv --model 'edges + gwesp(0.5)' --noise asymmetric --prior 'false_positive=fixed(0.02)'
        --prior 'false_negative=fixed(0.1)' --prior 'normal(0,3)' --ess 400 --seed 1)
    mrf-exchange "${model[@]}" -o estimated.tsv
    mrf-exchange "${model[@]}" --method exchange -o exchange.tsv
    [ "$(note bank estimated.tsv) $(note method estimated.tsv)" = 'phases estimated' ]
    mrf-summarize --check estimated.tsv
    mrf-summarize --check exchange.tsv
    within 0.12 estimated.tsv exchange.tsv
}

@test "the advice for a degenerate model names the term that is at fault" {
    mrf-sim --model 'edges + gwdegree(0.5)' --nodes 150 --theta -3,-3 --seed 1 -o ties.tsv
    refused 1 'gwdegree(0.5) in place of kstar2' mrf-exchange ties.tsv --model 'edges + gwesp(0.3) + kstar(2)' --seed 1
}
