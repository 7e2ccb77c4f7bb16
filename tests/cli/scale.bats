#!/usr/bin/env bats
# What keeps the cost of a fit near that of its ties.
load common
load fits

# people N: writes people.tsv, with an age that differs for each, and ties.tsv, mostly between near ages.
people() {
    awk -v n="$1" 'BEGIN {
        print "name\tage\tteam" >"people.tsv"; print "from\tto" >"ties.tsv"
        for (i = 1; i <= n; i++) {
            print "p" i "\t" i / 4 "\t" i % 3 >"people.tsv"
            step = 1 + (i * i) % 17
            if (i + step <= n) print "p" i "\tp" i + step >"ties.tsv"
        } }'
    NETWORK=(ties.tsv --nodes people.tsv)
}

@test "a model with no dependence is summed, and matches the exact posterior and evidence" {
    people 40
    local problem=("${NETWORK[@]}" --model 'edges + nodematch(team)') name
    mrf-exchange "${problem[@]}" --ess 4000 --evidence --seed 1 -o fit.tsv
    [ "$(note method <fit.tsv)" = summed ]
    mrf-summarize --check fit.tsv >found
    # The two kinds of dyad are binomial: 247 within teams, and 533 between.
    mrf-summarize "${problem[@]}" | rows | tail -n 1 | awk '{
        for (a = -6; a < 0; a += 0.01) for (b = -4; b < 3; b += 0.01) {
            w = exp($1 * a + $2 * b - 533 * log(1 + exp(a)) - 247 * log(1 + exp(a + b)) - (a * a + b * b) / 200)
            sum += w; first += w * a; second += w * b }
        print "edges", first / sum; print "nodematch.team", second / sum
        print "evidence", log(sum * 1e-4 / (200 * atan2(0, -1))) }' >wanted
    for name in edges nodematch.team; do
        near "$(cell "$name" mean found)" "$(awk -v name="$name" '$1 == name { print $2 }' wanted)" 0.025
    done
    near "$(awk '$2 == "log_evidence" { print $3 }' fit.tsv)" "$(awk '$1 == "evidence" { print $2 }' wanted)" 0.06
}

@test "more ages than there may be kinds of node are simulated and counted" {
    people 5000
    local model=(--model 'edges + absdiff(age)')
    mrf-sim --nodes people.tsv "${model[@]}" --theta -3,-0.2 --count 4 --stats --seed 1 | rows | tail -n +2 >found
    local wanted
    wanted=$(awk 'BEGIN { for (d = 1; d < 5000; d++) sum += (5000 - d) / (1 + exp(3 + 0.05 * d)); print sum }')
    near "$(awk '{ sum += $1 } END { print sum / NR }' found)" "$wanted" 150
}

@test "a checkpoint of version 1 with a continuous covariate still carries on" {
    people 140
    cp "$DATA/checkpoint-1.covariate.mrf" saved
    mrf-exchange "${NETWORK[@]}" --model 'edges + absdiff(age)' --draws 10 --checkpoint saved | rows >fit.tsv
    cmp fit.tsv "$DATA/checkpoint-1.covariate.rows.tsv"
    sed -i 's/^p7\t1.75/p7\t1.76/' people.tsv
    refused 1 'for other data' mrf-exchange "${NETWORK[@]}" --model 'edges + absdiff(age)' --draws 10 --checkpoint saved
}

@test "a checkpoint of many pages gives every draw again, and leaves no other file" {
    people 12
    local fit=(mrf-exchange "${NETWORK[@]}" --model 'edges + nodematch(team)' --draws 5000 --seed 1)
    "${fit[@]}" | rows >plain
    "${fit[@]}" --checkpoint saved --checkpoint-interval 0.01 | rows | cmp - plain
    "${fit[@]}" --checkpoint saved | rows | cmp - plain
    [ "$(echo saved*)" = saved ]
}
