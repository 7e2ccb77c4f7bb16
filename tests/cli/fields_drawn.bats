#!/usr/bin/env bats
# mrf-sim, mrf-gibbs and mrf-smc.
load common
load fits

@test "mrf-sim reproduces the mean statistic of a torus, by default and by cftp" {
    for sampler in auto cftp; do
        mrf-sim --size 16x16 --boundary periodic --theta 0.44 --sampler $sampler --count 400 --stats \
            --seed 1 -o stats.tsv
        near "$(column_mean coupling stats.tsv)" 370.62 10 # 4.5 standard errors
    done
}

@test "mrf-sim applies the noise, and writes the hidden field beside it" {
    mrf-sim --size 100x100 --noise flip --theta coupling=0.3,fidelity=0.5 --seed 1 --latent x.tsv -o y.tsv
    flipped=$(paste <(rows x.tsv | tr '\t' '\n') <(rows y.tsv | tr '\t' '\n') |
        awk '{ n += $1 != $2 } END { print n / NR }')
    near "$flipped" 0.2689 0.02
    [ "$(note noise x.tsv) $(note noise y.tsv)" = 'none flip' ]
}

@test "mrf-sim draws what --theta leaves out from the priors" {
    mrf-sim --size 3x3 --noise flip --theta fidelity=2 --prior 'uniform(0.25,0.26)' --seed 1 -o y.tsv
    [[ $(note theta y.tsv) == coupling=0.25*,fidelity=2 ]]
    refused 2 'coupling has no value' mrf-sim --size 3x3
}

@test "mrf-sim --like takes theta from the draws by their weights, and the gaps from the data" {
    printf '.chain\t.iteration\tcoupling\t.log_weight\n1\t1\t0\t0\n1\t2\t3\t1.0986\n' >draws.tsv
    mrf-sim draws.tsv --like "$DATA/grid-gaps.tsv" --count 1 --seed 1 -o like.tsv
    [ "$(rows like.tsv | sed 's/-\?1/x/g')" = "$(rows "$DATA/grid-gaps.tsv" | sed 's/-\?1/x/g')" ]
    mrf-sim draws.tsv --like "$DATA/grid-paper.tsv" --count 400 --stats --seed 1 -o stats.tsv
    near "$(column_mean coupling stats.tsv)" 135 18
    refused 1 'no column fidelity' mrf-sim draws.tsv --like "$DATA/grid-paper.tsv" --noise flip
    refused 2 'goes with --like' mrf-sim draws.tsv
}

@test "mrf-sim stops when a large network runs away" {
    refused 1 'degenerate' mrf-sim --model 'edges + triangle' --nodes 300 --theta -4,3 --seed 1
}

@test "mrf-gibbs reproduces the exact pixel marginals" {
    for sampler in auto gibbs; do
        mrf-gibbs "$DATA/grid-patchy.tsv" --theta 0.42,1 --sampler $sampler --count 8000 --seed 1 --binary |
            mrf-summarize >mean.tsv
        worst=$(paste <(rows mean.tsv | tr '\t' '\n') <(rows "$DATA/grid-patchy.marginals.tsv" | tr '\t' '\n') |
            awk '{ gap = $1 > $2 ? $1 - $2 : $2 - $1; if (gap > most) most = gap } END { print most }')
        near "$worst" 0 0.035
    done
}

@test "mrf-smc gives phi given data, and Z without" {
    for path in hot temper; do
        mrf-smc "$DATA/grid-paper.tsv" --theta 0.3,0.8 --path $path --repeats 30 --seed 1 -o phi.tsv
        near "$(column_mean log_phi phi.tsv)" 7.7316 0.15
    done
    [ "$(mrf-smc "$DATA/grid-paper.tsv" --theta 0.1,0.1 | note targets)" = 82 ]
    mrf-smc --size 10x10 --theta 0.3 --repeats 30 --seed 1 -o z.tsv
    near "$(column_mean log_phi z.tsv)" 77.9837 0.1
}

@test "mrf-smc takes theta from a simulated stream, and writes weighted particles" {
    mrf-sim --size 4x4 --noise flip --theta 0.3,1 --seed 1 | mrf-smc --particles 10 --latent x.tsv -o phi.tsv
    [ "$(note theta phi.tsv)" = coupling=0.3,fidelity=1 ]
    [ "$(grep -c '^#field' x.tsv)" = 10 ]
    grep -q '^#columns.*\.log_weight' x.tsv
}

@test "a kernel or a path that does not suit is refused" {
    refused 2 'needs a network' mrf-sim --size 3x3 --theta 0.1 --sampler tnt
    refused 2 'never below 0' mrf-sim --size 3x3 --theta -0.1 --sampler cftp
    refused 2 'cannot draw given data' mrf-gibbs "$DATA/grid-paper.tsv" --theta 0.1,1 --sampler cftp
    refused 2 'use --path temper' mrf-smc --nodes 6 --model 'edges + triangle' --theta 0,0 --path hot
    refused 2 'two targets' mrf-smc --size 3x3 --theta 0.1 --path importance --targets 5
    refused 2 'both go to' mrf-sim --size 3x3 --theta 0.1 --latent x.tsv -o x.tsv
}
