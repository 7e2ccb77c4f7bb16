#!/usr/bin/env bats
# What goes wrong with models in practice, as far as it shows without a sampler.
# shellcheck disable=SC2154 # bats sets stderr
load common

# Two groups of three, with no tie between them.
two_groups() {
    printf '%s\t%s\n' from to Ann Bob Bob Cy Ann Cy Di Ed >ties.tsv
    printf '%s\t%s\t%s\t%s\t%s\t%s\t%s\n' name group age size share income rate \
        Ann a 31 3 1 300000 0.01 Bob a NA 1 2 100000 0.02 Cy a 40 2 2 200000 0.02 \
        Di b NA 1 1 100000 0.01 Ed b 52 3 0 300000 0 Flo b 28 2 1 200000 0.01 >nodes.tsv
    NETWORK=(ties.tsv --nodes nodes.tsv)
}

# warns TEXT COMMAND...: it succeeds, with such a warning.
warns() {
    run --separate-stderr "${@:2}"
    echo "$stderr"
    [ "$status" -eq 0 ] && [[ $stderr == *"warning: "*"$1"* ]]
}

@test "collinear terms are named" {
    two_groups
    warns 'collinear: edges - 0.5 kstar1' mrf-exact "${NETWORK[@]}" --model 'edges + kstar(1)'
}

@test "a statistic at its bound gives a finite posterior and a warning" {
    two_groups
    warns 'nodematch.group' mrf-exact "${NETWORK[@]}" --model 'edges + nodematch(group)' -o fit.tsv
    [[ $stderr == *"the prior decides"* ]]
    mrf-summarize fit.tsv >summary
    near "$(cell nodematch.group mean summary)" 10 5
}

@test "covariates of very different scales give the posterior of the rescaled ones" {
    two_groups
    mrf-exact "${NETWORK[@]}" --model 'nodecov(size) + nodecov(share)' --prior 'normal(0,10)' | mrf-summarize >plain
    mrf-exact "${NETWORK[@]}" --model 'nodecov(income) + nodecov(rate)' \
        --prior 'nodecov.income=normal(0,1e-4)' --prior 'nodecov.rate=normal(0,1000)' | mrf-summarize >scaled
    for figure in mean sd; do
        near "$(cell nodecov.income $figure scaled | awk '{ print $1 * 1e5 }')" "$(cell nodecov.size $figure plain)" 1e-3
        near "$(cell nodecov.rate $figure scaled | awk '{ print $1 / 100 }')" "$(cell nodecov.share $figure plain)" 1e-3
    done
}

@test "a default prior that is narrow for its covariate is warned of" {
    two_groups
    warns 'default prior of nodecov.rate' mrf-exact "${NETWORK[@]}" --model 'edges + nodecov(rate)'
    run --separate-stderr mrf-exact "${NETWORK[@]}" --model 'edges + nodecov(income)'
    [ "$status" -eq 0 ] && [ -z "$stderr" ]
}

@test "an attribute that is NA or misspelt is refused, with the nodes or the attributes" {
    two_groups
    refused 1 'NA at nodes Bob, Di' mrf-exact "${NETWORK[@]}" --model 'edges + nodecov(age)'
    refused 2 'they have group, age, size' mrf-exact "${NETWORK[@]}" --model 'edges + nodematch(Group)'
}

@test "a dyad covariate is matched by name, or refused with both sizes" {
    printf '%s\t%s\n' from to Ann Bob Bob Cy >ties.tsv
    printf '%s\n' ,Cy,Ann,Bob Cy,0,100,20 Ann,100,0,3 Bob,20,3,0 >far.csv
    [ "$(mrf-summarize ties.tsv --covariate far=far.csv --model 'edgecov(far)' | rows | tail -1)" = 23 ]
    printf '%s\n' '0 1 2 3' '1 0 4 5' '2 4 0 6' '3 5 6 0' >wide.txt
    refused 1 4 mrf-summarize ties.tsv --covariate far=wide.txt --model 'edgecov(far)'
    [[ $stderr == *3* ]]
}

@test "shared partners are right in a complete network of 300 nodes" {
    awk 'BEGIN { print "from\tto"; for (i = 1; i < 300; i++) for (j = i + 1; j <= 300; j++) print i "\t" j }' >ties.tsv
    [ "$(mrf-summarize ties.tsv --model 'esp(298) + esp(42) + triangle' | rows | tail -1)" = $'44850\t0\t4455100' ]
}

@test "a noise that cannot fit the data is warned of, with both numbers" {
    printf '%s\t%s\n' from to 1 2 2 3 >ties.tsv
    # Three reports of 15 dyads, each flipped with probability 0.168.
    warns 'implies 8 false ties, and 6 are observed' mrf-exact ties.tsv ties.tsv ties.tsv --nodes 6 \
        --model edges --noise flip --prior 'fidelity=fixed(0.8)'
}

@test "a noise that cannot be told from the model is warned of" {
    two_groups
    warns 'do not identify' mrf-exact "${NETWORK[@]}" --model edges --noise flip
}

@test "what is not supported is refused by name, with the nearest thing" {
    two_groups
    refused 2 'decay' mrf-exact "${NETWORK[@]}" --model 'edges + gwesp(fixed=TRUE)'
    refused 2 "R's cut is not read" mrf-exact "${NETWORK[@]}" --model 'edges + nodefactor(~cut(size, 2))'
    refused 2 'b1twostar' mrf-exact "${NETWORK[@]}" --model 'edges + b1twostar(2)'
    refused 2 'triangle' mrf-exact "${NETWORK[@]}" --model 'edges + triangel'
}
