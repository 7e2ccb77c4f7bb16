#!/usr/bin/env bats
# How the samplers run: seeds, settings, lengths and refusals.
load common
load fits

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '1 1 -1\n1 NA -1\n1 -1 -1\n' >y.txt
}

same_everywhere() {
    "$@" --seed 3 --threads 1 -o first.tsv
    MRF_CPU=portable "$@" --seed 3 --threads 2 | cmp - first.tsv
    MRF_CPU=avx2 "$@" --seed 3 --threads 3 | cmp - first.tsv
}

@test "a seed gives the same stream at any thread count and under each instruction set" {
    same_everywhere mrf-sim --model 'edges + gwesp(0.3)' --nodes 70 --theta -4,0.8 --count 5
    same_everywhere mrf-gibbs "$DATA/grid-gaps.tsv" --theta 0.4,1 --sampler gibbs
    same_everywhere mrf-smc "$DATA/grid-gaps.tsv" --theta 0.4,1 --particles 5000 --targets 20
    same_everywhere mrf-pmcmc y.txt --ess 50
    same_everywhere mrf-abcsmc y.txt --sampler gibbs --aux-sweeps 20 --particles 1100 --budget 9000
    mrf-sim --model 'potts(3)' --size 80x80 --noise gaussian --theta 0.5,0,1,2,.3,.3,.3 --seed 1 -o y.mrf
    same_everywhere mrf-exchange y.mrf --draws 3 --warmup 0
}

@test "a chain's rows depend on the seed and its number alone" {
    mrf-exchange y.txt --draws 40 --seed 3 | rows | awk '$1 == 3 && $2 <= 30' >among
    mrf-exchange y.txt --draws 30 --seed 3 --first-chain 3 --chains 1 | rows | tail -n +2 | cmp - among
    mrf-exchange y.txt --ess 200 --seed 3 | rows | awk '$1 == 3 && $2 <= 30' | cmp - among
    mrf-exchange y.txt --draws 40 --seed 4 | rows | awk '$1 == 3 && $2 <= 30' >other
    run ! cmp among other
}

@test "without a seed, the one that is recorded repeats the run" {
    mrf-exchange y.txt --draws 10 -o first.tsv
    mrf-exchange y.txt --draws 10 --seed "$(note seed first.tsv)" | cmp - first.tsv
}

@test "--ess runs until it is reached, or warns at --max-draws" {
    mrf-exchange y.txt --ess 1500 --seed 1 | mrf-summarize >table
    awk -F '\t' '$1 == "coupling" { ok = $8 >= 1500 && $9 >= 1500 && $10 < 1.01 } END { exit !ok }' table
    mrf-exchange y.txt --ess 1500 --max-draws 20 --seed 1 -o fit.tsv 2>said
    grep -q 'raise --max-draws' said
    [ "$(rows fit.tsv | wc -l)" = 81 ]
}

@test "what the user gives is used, and what is chosen is recorded" {
    mrf-pmcmc y.txt --draws 5 --sampler cftp --bridges 7 --path temper --particles 3 --targets 9 -o fit.tsv
    [ "$(for key in sampler bridges path particles targets aux_check; do note $key fit.tsv; done | xargs)" = \
        'cftp 7 temper 3 9 exact' ]
    mrf-exchange y.txt --draws 5 --seed 1 -o fit.tsv
    for key in centre sampler aux_sweeps bridges latent_sweeps warmup; do [ -n "$(note $key fit.tsv)" ]; done
}

@test "the paper's settings need no pilots, and a chain that never moves is called stuck" {
    mrf-exchange y.txt --draws 100 --warmup 0 --sampler gibbs --aux-sweeps 50 --bridges 0 --spacing even \
        --carry no --latent-sweeps 1 --start 0.25 --proposal-variance 1e12 --seed 1 -o fit.tsv
    [ "$(note pilot_iterations fit.tsv) $(column_mean coupling fit.tsv)" = '0 0.25' ]
    run -3 mrf-summarize --check fit.tsv
    [[ $output == *stuck* ]]
}

@test "a fixed parameter stays fixed, and hidden fields follow the draws" {
    mrf-exchange y.txt --noise flip --prior 'fidelity=fixed(0.5)' --draws 6 --chains 2 --latent x.tsv \
        --latent-every 3 --seed 1 -o fit.tsv
    [ "$(column_mean fidelity fit.tsv)" = 0.5 ]
    mrf-summarize x.tsv --model ising | rows | tail -n +2 | awk '{ print $NF }' >statistics
    rows fit.tsv | awk '$2 % 3 == 1 { print $5 }' | cmp - statistics
}

@test "mrf-pmcmc names mrf-exchange for a field that is too large" {
    mrf-sim --size 400x400 --noise flip --theta 0.3,0.9 --sampler gibbs --sweeps 30 --seed 1 -o large.mrf
    refused 1 'run mrf-exchange --noise flip' mrf-pmcmc large.mrf --draws 1 --warmup 0 --seed 1
}

@test "a degenerate model is stopped, with what to try" {
    mrf-sim --model 'edges + gwesp(0.3)' --nodes 150 --theta -5.3,1.4 --seed 1 -o ties.tsv
    refused 1 'nearly complete ones; try gwesp(0.5) in place of triangle' mrf-exchange ties.tsv --model 'edges + triangle' --seed 1
}

@test "--max-time ends a run with its draws so far, or says what was left, and changes no row" {
    mrf-exchange y.txt --draws 100000000 --max-time 3 --seed 1 -o fit.tsv 2>said
    grep -q 'the time ran out after [0-9]* of 100000000 draws' said
    mrf-exchange y.txt --draws 5 --seed 1 | rows | cmp - <(rows fit.tsv | head -n 21)
    refused 1 'the time ran out after warm-up' mrf-exchange y.txt --aux-sweeps 1e12 --max-time 3 --seed 1
    mrf-sim --size 600x600 --theta 0.3 --sampler gibbs --sweeps 30 --seed 1 -o large.mrf
    refused 1 'of warm-up, with the rest' mrf-exchange large.mrf --max-time 0.001
    mrf-abcsmc "$DATA/grid-patchy.tsv" --noise flip --particles 500 --budget 1e12 --max-time 2 -o fit.tsv 2>said
    grep -q 'the time ran out at tolerance' said
    [ "$(rows fit.tsv | wc -l)" = 501 ]
}

@test "an abbreviation keeps its meaning beside a later option" {
    mrf-exchange y.txt --ess 5000 --max 20 --seed 1 -o fit.tsv
    [ "$(note max_draws fit.tsv)" = 20 ]
    refused 2 '--max-time cannot be' mrf-exchange y.txt --max-t 0
}

@test "settings that cannot hold are refused" {
    refused 2 'every parameter is fixed' mrf-exchange y.txt --prior 'fixed(0.2)'
    refused 2 'not inside its prior' mrf-exchange y.txt --start 4
    refused 2 'never below 0' mrf-abcsmc y.txt --sampler cftp --prior 'normal(0,1)'
    refused 2 '--draws' mrf-pmcmc y.txt --draws 5 --ess 5
    refused 2 'goes with --latent' mrf-pmcmc y.txt --recycle
    refused 2 '--chains' mrf-exchange y.txt --chains 0
    refused 2 'would replace the input' mrf-exchange y.txt -o ./y.txt
    refused 2 'no place for the evidence' mrf-exchange y.txt --evidence -o fit.csv
    refused 1 'cannot write' mrf-exchange y.txt -o absent/fit.tsv
}

@test "progress shows on a terminal and nowhere else, and a closed pipe ends a run quietly" {
    mrf-exchange y.txt --draws 100000000 --seed 1 2>said | head -n 100 >start
    [ ! -s said ]
    [ "$(wc -l <start)" = 100 ]
    command -v script >/dev/null || skip 'script(1) is absent'
    script -qec 'timeout 4 mrf-exchange y.txt --draws 100000000 -o fit.mrf' /dev/null </dev/null |
        grep -qE 'warming up|sampling'
}
