#!/usr/bin/env bats
# Fits under an estimated likelihood, and networks with two phases.
load common
load fits

# A noisy network of two groups of 24. Its ties are independent, but the sampler cannot know that.
two_groups() {
    seq 48 | awk 'BEGIN { print "name\tgroup" } { print $1 "\t" $1 % 2 }' >nodes.tsv
    mrf-sim --model 'edges + nodematch(group)' --nodes nodes.tsv --theta -2.8,0.6 --seed 1 -o ties.tsv
    FIT=(ties.tsv --nodes nodes.tsv --model 'edges + nodematch(group) + gwesp(0.1)' --noise asymmetric
        --prior 'normal(0,100)' --prior 'gwesp=fixed(0)'
        --prior 'false_positive=fixed(0.005)' --prior 'false_negative=fixed(0.2)')
}

# Under so wide a prior, the posterior of `edges` rests on the 576 dyads across the groups alone.
@test "the estimate gives the exact posterior, and records an error under the draws' own" {
    two_groups
    mrf-exchange "${FIT[@]}" --ess 2000 --seed 1 -o fit.tsv
    [ "$(note method fit.tsv)" = estimated ]
    mrf-summarize --check fit.tsv >summary
    read -r ties within < <(mrf-summarize ties.tsv --model 'edges + nodematch(group)' | rows | tail -n 1)
    read -r mean sd < <(awk -v seen=$((ties - within)) 'BEGIN {
        for (t = -8; t < 0; t += 0.002) {
            chance = 0.005 + 0.795 / (1 + exp(-t))
            w = chance ^ seen * (1 - chance) ^ (576 - seen)
            sum += w; first += w * t; second += w * t * t
        }
        print first / sum, sqrt(second / sum - (first / sum) ^ 2) }')
    near "$(cell edges mean summary)" "$mean" "$(awk "BEGIN { print 0.1 * $sd }")"
    near "$(cell edges sd summary)" "$sd" "$(awk "BEGIN { print 0.06 * $sd }")"
    awk -v error="$(note likelihood_error fit.tsv)" -v ess="$(cell edges ess_bulk summary)" \
        'BEGIN { exit !(error > 0 && error < 1 / sqrt(ess)) }'
}

@test "--method exchange never uses one, nor does a run with a part of that algorithm set" {
    two_groups
    for way in '--method exchange' '--bridges 1'; do
        # shellcheck disable=SC2086 # two words
        mrf-exchange "${FIT[@]}" $way --draws 5 --seed 1 -o fit.tsv
        [ "$(note method fit.tsv)" = exchange ]
    done
}

@test "its rows depend on the seed and the chain alone, and carry on from a checkpoint" {
    two_groups
    mrf-exchange "${FIT[@]}" --draws 700 --chains 2 --seed 1 -o whole.tsv
    MRF_CPU=portable mrf-exchange "${FIT[@]}" --draws 700 --first-chain 2 --chains 1 --threads 1 --seed 1 |
        rows | tail -n +2 | cmp - <(rows whole.tsv | awk '$1 == 2')
    again=(mrf-exchange "${FIT[@]}" --draws 700 --chains 2 --seed 1 --checkpoint saved --checkpoint-interval 0 -o fit.tsv)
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
    # A path, with six hubs.
    seq 150 | awk 'BEGIN { print "from\tto" }
        { for (hub = 1; hub <= 6 && hub < $1; hub++) if ($1 * hub % 5 < 2) print $1 "\t" hub }
        $1 > 7 { print $1 "\t" $1 - 1 }' >ties.tsv
    refused 1 'gwdegree(0.5) in place of kstar2' mrf-exchange ties.tsv --model 'edges + gwesp(0.3) + kstar(2)' --seed 1
}

# like_clusters DATA [OPTION...]: the default fit passes, and agrees with long draws of clusters.
like_clusters() {
    mrf-exchange "$@" --sampler swendsen-wang --aux-sweeps 50 --ess 800 --seed 1 -o clusters.tsv
    mrf-exchange "$@" --ess 1600 --seed 2 -o fit.tsv
    mrf-summarize --check fit.tsv
    within 0.09 fit.tsv clusters.tsv
}

@test "a picture of large flat regions is not held up by its walls" {
    awk 'BEGIN { for (i = 0; i < 40; i++) for (k = 0; k < 45; k++)
        printf "%d%s", 1 + (int(i / 20) + 2 * int(k / 15)) % 3, k < 44 ? " " : "\n" }' >blocks.txt
    like_clusters blocks.txt --model 'potts(3)'
}

@test "a grid at its critical coupling has draws as long as its largest regions need" {
    mrf-sim --model ising --size 48x64 --theta 0.45 --sampler swendsen-wang --sweeps 200 --seed 1 -o critical.tsv
    like_clusters critical.tsv
}
