#!/usr/bin/env bats
# Reduced runs of the figure pipelines.
# shellcheck disable=SC2016,SC2154 # make expands $(@F); bats sets stderr
load common

setup() {
    command -v gnuplot >/dev/null || skip 'gnuplot is not installed'
    cd "$BATS_TEST_TMPDIR" || return
    head -6 "$ROOT/data/florentine-business.tsv" >ties.tsv
}

# reduced TARGET [SETTING]...: with the tools as they are.
reduced() {
    make -C "$ROOT" --no-print-directory -j2 BUILD="$BUILD" TOOLS= FIGURES="$PWD" \
        PAPER_DRAWS=60 PAPER_WARMUP=10 PAPER_AUX_SWEEPS=5 PAPER_ABC_PARTICLES=200 PAPER_TOLERANCE=4 \
        FIGURE_ESS=20 ISING_SIZE=3x3 ISING_PRIOR='uniform(0,1)' ISING_START=0.5,0.5 ISING_BRIDGES=3 \
        ISING_LATENT_SWEEPS=20 ISING_TARGETS=5 ISING_PARTICLES=8 ERGM_DATA="$PWD/ties.tsv" \
        ERGM_PRIOR='normal(0,0.5)' ERGM_FIDELITY_PRIOR='uniform(0.5,2)' ERGM_BRIDGES=3 \
        ERGM_LATENT_SWEEPS=5 ERGM_IMPORTANCE_POINTS=20 ERGM_TARGETS=5 ERGM_PARTICLES=4 \
        AUXILIARY_SIZE=4x4 AUXILIARY_DRAWS=100 AUXILIARY_SWEEPS_gibbs='1 3' AUXILIARY_SHOWN=1 \
        AUXILIARY_GRID_KERNELS=gibbs AUXILIARY_NETWORK_KERNELS=gibbs "$@"
}

# complete FIGURE LAST_LETTER RUN...: its pictures are there, and its table has figures for the runs.
complete() {
    cat "$1/table.tsv"
    ls "$1"/figure.{png,pdf} "$1/panel-a.png" "$1/panel-$2.png"
    [ "$(cut -f 1 "$1/table.tsv" | xargs)" = "run ${*:3}" ]
    [ "$(grep -cP '^\S+\t[\d.]+\t(\d+|NA)\t[01]\.\d{3}\t(passed|failed)$' "$1/table.tsv")" -eq $(($# - 2)) ]
}

@test "figure-ising is made once, and a new setting remakes only what it affects" {
    reduced figure-ising
    complete ising f abc-smc augmentation pmcmc pmcmc-no-bridges pmcmc-defaults
    near "$(cell pmcmc cdf_error ising/table.tsv)" "$(mrf-summarize ising/pmcmc.tsv --against ising/exact.tsv |
        awk '$11 + 0 > most { most = $11 } END { print most }')" 0.00051
    reduced figure-ising --question
    reduced figure-ising --dry-run ISING_LATENT_SWEEPS=21 RUN='remade $(@F)' >plan
    [ "$(awk '$1 == "remade" { print $2 }' plan)" = augmentation.tsv ]
    grep -q 'step.sh .*/panel-c.png' plan
    run -1 grep 'panel-d.png' plan
}

@test "figure-ergm and figure-auxiliary" {
    reduced figure-ergm figure-auxiliary
    complete ergm f clean-abc-smc clean-exchange-defaults abc-smc augmentation importance pmcmc pmcmc-defaults
    complete auxiliary d grid-gibbs-1 grid-gibbs-3 network-gibbs-1 network-gibbs-3
    [ "$(cell 3 cdf_error auxiliary/grid-gibbs.tsv)" = "$(cell grid-gibbs-3 cdf_error auxiliary/table.tsv)" ]
}

@test "a run is the same each time, and one that fails leaves no target" {
    reduced "$PWD/ising/pmcmc.tsv"
    mv ising first
    reduced "$PWD/ising/pmcmc.tsv"
    cmp {first,ising}/pmcmc.tsv
    run -2 reduced "$PWD/ising/augmentation.tsv" ISING_START=9,9
    [ ! -e ising/augmentation.tsv ]
    run -2 ls ising/*.part*
}
