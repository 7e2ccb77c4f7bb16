# Fits of grids.

ENDIVE=("$SAMPLES/data/endive.tsv" --model 'ising + field' --prior 'field=uniform(-3,3)')

# patchy_fit NOISE TOOL [OPTION...]
patchy_fit() {
    local figure="Patchy, noise $1, ${*:2}"
    known grid-patchy "$1"
    timed fit.tsv "mrf-$2" "$EXACT/grid-patchy.tsv" --noise "$1" --draws 25000 --seed "$SEED" "${@:3}"
    matches "$figure" fit.tsv known.tsv
    answer "$figure: ESS" "$(least_ess fit.tsv)" '>= 4000'
}

case_patchy() {
    patchy_fit flip pmcmc
    patchy_fit flip exchange
    patchy_fit none exchange
    patchy_fit none exchange --method savm
}

case_surveys() {
    known grid-gaps flip
    known_fit 'Grid with gaps' 60 mrf-exchange "$EXACT/grid-gaps.tsv" --noise flip --seed "$SEED"
    known grid-gaps none
    known_fit 'Grid with gaps, no noise' 60 mrf-exchange "$EXACT/grid-gaps.tsv" --seed "$SEED"
    needs data/endive.tsv
    known endive none
    known_fit Endive 60 mrf-exchange "${ENDIVE[@]}" --seed "$SEED"
}

# bayesImageS gives a coupling of 0.803, with an sd of 0.014.
case_potts() {
    local data=$SAMPLES/data/potts3sim.tsv
    needs data/potts3sim.tsv
    timed fit.tsv mrf-exchange "$data" --model 'potts(3)' --noise gaussian \
        --prior 'coupling=uniform(0,2)' --prior 'mean.1=normal(-1,0.5)' \
        --prior 'mean.2=normal(0,0.5)' --prior 'mean.3=normal(1,0.5)' --ess 400 --seed "$SEED"
    time_limit Potts 10
    answer "Potts: coupling less the peer's, in its sds" "$(worst '(mean - a) / b' fit.tsv .803 .014)" '<= 0.4'
    answer "Potts: its sd over the peer's, less 1" "$(worst 'sd / b - 1' fit.tsv .803 .014)" '<= 0.25'
    checked Potts fit.tsv 0
    ess_rate Potts fit.tsv bayesImageS potts.peer.tsv "$(peer bayesImageS potts.R "$data" 4000 potts.peer.tsv)" '>= 100'
}

case_menteith() {
    needs data/menteith.tsv
    timed fit.tsv mrf-exchange "$SAMPLES/data/menteith.tsv" --model 'potts(6)' --noise gaussian \
        --seed "$SEED" --latent hidden.mrf
    answer "Menteith: coupling less the peer's, in its sds" "$(worst '(mean - a) / b' fit.tsv 1.276 .005)" '<= 1'
    checked Menteith fit.tsv 0
    mrf-plot hidden.mrf -o menteith.png
}

case_image() {
    mrf-sim --model ising --size 512x512 --noise flip --theta 0.39,0.9 --seed "$SEED" -o image.mrf
    timed fit.tsv mrf-exchange image.mrf --ess 400 --seed "$((SEED + 1))"
    time_limit 'Noisy 512x512' 120
    answer 'Noisy 512x512: mean less the truth, in sds' "$(worst '(mean - a) / sd' fit.tsv .39 0 .9 0)" '<= 3'
    checked 'Noisy 512x512' fit.tsv 0
}
