#!/usr/bin/env bats
# The samplers against exact answers. `make exactness` runs the hard cases at full length.
load common
load fits

@test "mrf-exchange and SAVM match a grid with no noise, and find its evidence" {
    for method in exchange savm; do
        mrf-exchange "$DATA/grid-patchy.tsv" --method $method --ess 4000 --evidence --seed 1 -o fit.tsv
        matches fit.tsv grid-patchy none
        near "$(note log_evidence fit.tsv)" -96.3020 0.1
    done
}

@test "mrf-exchange matches the Florentine network, and stays out of its dense phase" {
    mrf-exchange "${FLORENTINE[@]}" --ess 20000 --seed 1 -o fit.tsv
    matches fit.tsv florentine-business none
    mrf-summarize --check fit.tsv
    near "$(rows fit.tsv | awk 'NR > 1 { n += $3 + 14 * $4 > 0 } END { print n / NR }')" 0.0037 0.002
}

@test "the paper's auxiliary draw does not, and the check says so" {
    mrf-exchange "${FLORENTINE[@]}" --sampler gibbs --aux-sweeps 40 --ess 4000 --seed 1 -o fit.tsv 2>said
    grep -q 'auxiliary draws failed.*--sampler' said
    run ! matches fit.tsv florentine-business none
    run -3 mrf-summarize --check fit.tsv
}

@test "mrf-exchange and mrf-pmcmc match a noisy grid with gaps" {
    printf '1 1 1 -1 -1\n1 NA 1 -1 -1\n1 1 -1 -1 1\n1 -1 NA -1 -1\n' >y.txt
    priors=(--noise flip --prior 'uniform(0,1)' --prior 'fidelity=uniform(0,2)')
    mrf-exact y.txt "${priors[@]}" -o exact.tsv
    for tool in exchange pmcmc; do
        mrf-$tool y.txt "${priors[@]}" --ess 4000 --evidence --seed 1 -o fit.tsv
        within 0.03 fit.tsv exact.tsv
        near "$(note log_evidence fit.tsv)" "$(note log_evidence exact.tsv)" 0.1
    done
}

@test "warm-up finds the mode that is all noise, and leaves the one that has no weight" {
    for seed in 1 2 3 4 5; do
        # Stretching this prior from 100 to 500 takes that mode's exact share from 0.308 to 0.081.
        mrf-pmcmc "${FLORENTINE[@]}" --prior 'fidelity=uniform(0,500)' --draws 1500 --seed $seed -o fit.tsv
        near "$(rows fit.tsv | awk 'NR > 1 { low += $5 < 2 } END { print low / (NR - 1) }')" 0.081 0.05
        [ "$(note targets fit.tsv)" -lt 400 ]
    done
}

@test "a small network with two phases and vague priors has the right posterior and evidence" {
    printf 'a b\nb c\nc a\nc d\nd e\ne f\n' >ties.txt
    printf 'a e\nb f\n' >gaps.txt
    model=(ties.txt --model 'edges + triangle' --missing gaps.txt)
    mrf-exact "${model[@]}" -o exact.tsv
    mrf-exchange "${model[@]}" --ess 4000 --evidence --seed 1 -o fit.tsv
    within 0.03 fit.tsv exact.tsv
    near "$(note log_evidence fit.tsv)" "$(note log_evidence exact.tsv)" 0.1
    refused 2 'the fit was given --missing' mrf-sim fit.tsv --like ties.txt
}

surveys() {
    mrf-exchange "$@" --nodes "$ROOT/data/people.csv" --noise asymmetric \
        --model 'edges + nodematch(office) + gwesp(0.5)' -o fit.tsv
}

@test "three reports that agree keep the hidden network near the 67 ties that made them" {
    for seed in 1 2 3; do
        surveys "$ROOT"/data/survey-[123].csv --ess 400 --seed $seed
        mrf-summarize --check fit.tsv
        rows fit.tsv | awk 'NR > 1 && ($8 < 45 || $8 > 110) { exit 1 }'
    done
}

@test "so do two, under vague priors" {
    surveys "$ROOT"/data/survey-[12].csv --ess 400 --seed 1
    mrf-summarize --check fit.tsv
    rows fit.tsv | awk 'NR > 1 && ($8 < 35 || $8 > 160) { exit 1 }'
}

@test "chains that leap to a phase that the auxiliary draws miss fail the check, when resumed too" {
    for _ in fresh resumed; do
        mrf-exchange "${FLORENTINE[@]}" --sampler gibbs --aux-sweeps 1 --bridges 0 --proposal-variance 1 \
            --draws 3000 --seed 1 --checkpoint saved -o fit.tsv
        [[ $(note aux_check fit.tsv) == failed:*'impossibly high odds'* ]]
    done
}

@test "recycled particles give the mean field that the chosen ones do" {
    printf '1 1 -1\n1 NA -1\n' >y.txt
    fit=(mrf-pmcmc y.txt --prior 'uniform(0,1)' --particles 8 --seed 1 -o fit.tsv)
    "${fit[@]}" --draws 3000 --latent chosen.mrf
    "${fit[@]}" --draws 1000 --latent all.mrf --recycle
    while read -r chosen all; do
        near "$all" "$chosen" 0.04
    done < <(paste <(mrf-summarize chosen.mrf | rows | tr '\t' '\n') <(mrf-summarize all.mrf | rows | tr '\t' '\n'))
}

@test "mrf-abcsmc at tolerance 0 matches, by each renewal, and on the sliced kernel too" {
    printf '1 1 -1\n1 -1 -1\n' >y.txt
    model=(--model 'ising + field' --prior 'coupling=uniform(-1,1)' --prior 'field=normal(0,0.5)')
    mrf-exact y.txt "${model[@]}" -o exact.tsv
    for way in '--proposal fitted' '--proposal walk' '--proposal-variance 0.3 --sampler gibbs --aux-sweeps 100'; do
        # shellcheck disable=SC2086 # several words
        mrf-abcsmc y.txt "${model[@]}" $way --particles 6000 --seed 1 -o fit.tsv
        [ "$(note tolerance fit.tsv)" = 0 ]
        within 0.05 fit.tsv exact.tsv
    done
}

@test "mrf-abcsmc stops at its budget, and says how far it got" {
    mrf-abcsmc "${FLORENTINE[@]}" --particles 200 --budget 2000 --seed 1 -o fit.tsv 2>said
    grep -qE 'budget of 2000 .* at tolerance [0-9]' said
    [ "$(rows fit.tsv | wc -l)" = 201 ]
    rows fit.tsv | awk -v most="$(note tolerance fit.tsv)" 'NR > 1 && $NF > most { exit 1 }'
    refused 1 'raise --first-tolerance' mrf-abcsmc "${FLORENTINE[@]}" --particles 5 --first-tolerance 0 --seed 1
    refused 2 'go with --proposal walk' mrf-abcsmc "${FLORENTINE[@]}" --proposal fitted --moves 1
}

@test "a larger network's fit covers the truth, whatever the scale of a covariate" {
    for scale in 1 100000; do
        seq 60 | awk -v scale=$scale 'BEGIN { print "name\tage" } { print $1 "\t" $1 % 7 * scale }' >nodes$scale.tsv
    done
    model=(--model 'edges + absdiff(age) + gwesp(0.3)')
    mrf-sim "${model[@]}" --nodes nodes1.tsv --theta -3,-0.3,0.8 --seed 1 | rows >ties.tsv
    for scale in 1 100000; do
        mrf-exchange ties.tsv "${model[@]}" --nodes nodes$scale.tsv --ess 200 --seed 1 | mrf-summarize >"$scale"
    done
    near "$(cell gwesp.fixed.0.3 mean 1)" 0.8 0.6
    near "$(cell absdiff.age mean 100000 | awk '{ print $1 * 1e5 }')" "$(cell absdiff.age mean 1)" 0.03
}

# mrf-exact gives 0.769. There the hidden network is bipartite, and edges alone would freeze it complete.
@test "particle MCMC weighs a tail in which the independent part of the model is frozen" {
    printf '%s %s\n' a b a c a e b c b d c e >one.txt
    printf '%s %s\n' d e | cat one.txt - >second.txt
    printf '%s %s\n' c d | cat one.txt - >first.txt
    mrf-pmcmc first.txt second.txt --model 'edges + gwesp(0.5)' --noise flip --prior 'fidelity=normal(1.1,0.3)' \
        --ess 1000 --seed 1 | rows >fit.tsv
    near "$(awk 'NR > 1 { below += $3 < 9.97 } END { print below / (NR - 1) }' fit.tsv)" 0.769 0.045
}
