#!/usr/bin/env bats
# Fits of reports, counts, covariates of sites, volumes and channels.
load common
load fits

SIGHTINGS=("$DATA/sightings.tsv" --noise binomial --model edges
    --prior 'false_positive=uniform(0,0.5)' --prior 'false_negative=uniform(0,0.5)')

# Eight people are asked of their own ties.
survey() {
    mrf-sim --nodes 8 --directed --scope own --noise reporters --model 'edges + mutual' --seed 1 -o reports.tsv \
        --theta edges=-1.5,mutual=2,mirror=0.2,false_positive=0.05,false_negative=0.3 "$@"
}

# Three strips of a 12 by 12 table, whose means lie at the corners of a triangle.
strips() {
    awk 'function noise() { return (state = state * 48271 % 2147483647) / 2147483647 - 0.5 }
        BEGIN { state = 1; print "x\ty\ta\tb"
            for (i = 0; i < 144; i++) {
                strip = int(i / 48)
                print i % 12 "\t" int(i / 12) "\t" 4 * (strip == 1) + 2 * (strip == 2) + noise() "\t" 3.4 * (strip == 2) + noise()
            } }'
}

@test "counts of trials have their known posterior, summed out or not" {
    mrf-exchange "${SIGHTINGS[@]}" --ess 4000 --seed 1 -o summed.tsv
    [ "$(note method summed.tsv) $(note aux_check summed.tsv)" = 'summed exact' ]
    matches summed.tsv sightings binomial
    mrf-exchange "${SIGHTINGS[@]}" --method exchange --ess 2000 --seed 1 -o exchanged.tsv
    matches exchanged.tsv sightings binomial 0.045
}

@test "reporters have one posterior, summed out or not, and under a dependent term of no weight" {
    needs_full_speed
    local priors=(--prior 'normal(0,1.5)' --prior 'logit_mean.false_positive=normal(-3,1)')
    survey
    mrf-exchange reports.tsv "${priors[@]}" --ess 4000 --seed 1 -o summed.tsv
    mrf-exchange reports.tsv "${priors[@]}" --model 'edges + mutual + ttriple' --prior 'ttriple=fixed(0)' \
        --ess 1000 --seed 1 -o swept.tsv
    [ "$(note latent_sampler swept.tsv)" = alternating ]
    within 0.07 swept.tsv summed.tsv
}

@test "those who are absent are not asked" {
    survey --absent 2,7
    [ "$(rows reports.tsv | cut -f 1 | sort -u | xargs)" = '1 3 4 5 6 8 reporter' ]
}

@test "a parameter that its prior decides is named" {
    printf 'reporter,from,to\na,1,2\na,2,3\nb,1,2\nb,3,4\n' >few.csv
    mrf-exchange few.csv --noise reporters --model edges --ess 400 --seed 1 -o fit.tsv 2>said
    grep -q 'the prior, more than the data, decides .*logit_sd.false_positive' said
    mrf-exchange "${SIGHTINGS[@]}" --ess 400 --seed 1 -o fit.tsv
    [ -z "$(note prior_decides fit.tsv)" ]
}

@test "a covariate of sites has its known posterior" {
    needs_full_speed
    local problem=("$DATA/sites-small.tsv" --values response --model 'ising + field + sitecov(height)')
    mrf-exchange "${problem[@]}" --ess 4000 --seed 1 -o fit.tsv
    matches fit.tsv sites-small none
    mrf-exact "${problem[@]}" -o exact.tsv
    matches exact.tsv sites-small none
}

@test "where one label is in the lead, the field cannot favour the other" {
    mrf-sim --size 70x70 --model 'ising + field' --theta 0.5,0.01 --seed 1 -o ordered.mrf
    mrf-exchange ordered.mrf --draws 1000 --seed 1 -o fit.tsv
    [ "$(note bank fit.tsv), $(note aux_check fit.tsv)" = 'one phase, passed' ]
    rows fit.tsv | awk 'NR > 1 && $4 < -0.003 { exit 1 }'
}

@test "a noisy volume has its known posterior" {
    needs_full_speed
    mrf-exchange "$DATA/volume-small.tsv" --noise flip --ess 4000 --seed 1 -o fit.tsv
    matches fit.tsv volume-small flip
}

@test "channels find their regions, under one meaning of the labels" {
    strips >strips.tsv
    for noise in gaussian student; do
        mrf-exchange strips.tsv --values a,b --model 'potts(3)' --noise "$noise" --draws 300 --seed 1 \
            --latent hidden.mrf -o fit.tsv
        [ -z "$(note modes fit.tsv)" ]
        near "$(column_mean mean.2.b fit.tsv)" 3.4 0.15
        near "$(column_mean mean.3.a fit.tsv)" 4 0.15
        [ "$(mrf-summarize hidden.mrf | rows | awk 'NR > 1 { print $(NF - 1) }' | uniq -c | xargs)" = '48 1 48 3 48 2' ]
    done
}

@test "too few labels leave a mode for each way to join two regions, and each is given" {
    strips >strips.tsv
    mrf-exchange strips.tsv --values a,b --model 'potts(2)' --noise gaussian --draws 200 --seed 1 -o fit.tsv 2>said
    [[ $(note modes fit.tsv | tail -n 1) == *'mode 1 has a log probability near'*'mode 2 has'* ]]
    grep -q 'judge each mode by itself' said
    run -3 --separate-stderr mrf-summarize --check fit.tsv
    near "$(cell mean.1.a rhat <<<"$output")" 1 0.05
    [ "$(cell mean.1.a mean <<<"$output")" != "$(cell mean.1.a.mode2 mean <<<"$output")" ]
    near "$(cell mean.1.a.mode2 sd <<<"$output")" 0.1 0.1
}

@test "in one channel, two small classes are told apart beside a large one" {
    awk 'function noise() { return (state = state * 48271 % 2147483647) / 2147483647 - 0.5 }
        BEGIN { state = 1; for (i = 0; i < 2500; i++)
            printf "%.2f%s", (i < 250 ? 0 : i < 500 ? 2 : 10) + 2 * (noise() + noise() + noise()), i % 50 < 49 ? "," : "\n" }' >unequal.csv
    mrf-exchange unequal.csv --model 'potts(3)' --noise gaussian --prior 'coupling=fixed(1.5)' --draws 50 --seed 1 -o fit.tsv
    near "$(column_mean mean.2 fit.tsv)" 2 0.3
}

@test "a flat region is fitted, with a word on what to mask" {
    strips | awk -v OFS='\t' 'NR > 1 && NR <= 49 { $3 = $4 = 0 } { print }' >flat.tsv
    for values in b a,b; do
        mrf-exchange flat.tsv --values "$values" --model 'potts(3)' --noise gaussian --draws 200 --seed 1 -o fit.tsv 2>said
        grep -q '33% of the sites have the very same value, 0.*--mask' said
        [ "$(rows fit.tsv | cut -f 3 | sort -u | wc -l)" -gt 100 ]
    done
}

@test "threads change no row of reporters or of channels" {
    survey
    strips >strips.tsv
    for threads in 1 3; do
        mrf-exchange reports.tsv --draws 50 --seed 1 --threads "$threads"
        mrf-exchange reports.tsv --model 'edges + ttriple' --prior 'normal(0,1)' --prior 'ttriple=fixed(0)' \
            --draws 20 --seed 1 --threads "$threads"
        mrf-exchange strips.tsv --values a,b --model 'potts(2)' --noise student --draws 50 --seed 1 --threads "$threads"
    done >both.tsv
    cmp <(head -n "$(($(wc -l <both.tsv) / 2))" both.tsv) <(tail -n "$(($(wc -l <both.tsv) / 2))" both.tsv)
}

@test "methods that need a few parameters refuse reporters" {
    survey
    refused 2 'mrf-exchange' mrf-pmcmc reports.tsv
    refused 2 'mrf-exchange' mrf-exchange reports.tsv --evidence
    refused 2 'mrf-exchange' mrf-exact reports.tsv
}
