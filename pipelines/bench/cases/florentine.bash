# The Florentine business network.
# shellcheck disable=SC2153 # SEED is the first of SEEDS

FLORENTINE=("$EXACT/florentine-business.tsv" --nodes 16 --model 'edges + kstar(2)'
    --prior 'normal(0,5.477225575)')

# The yardstick is the exchange algorithm written for this network alone, and has no warm-up.
case_florentine() {
    local theirs=
    if build_yardstick florentine_exchange; then
        timed out.tsv ./florentine_exchange 400000 10 1
        theirs=$CPU
        cat <(printf 'edges\tkstar2\n') out.tsv >yardstick.tsv
    fi
    timed fit.tsv mrf-exchange "${FLORENTINE[@]}" --seed "$SEED"
    ess_rate 'Florentine, default draws' fit.tsv yardstick yardstick.tsv "$theirs" '>= 1.1'
    timed fit.tsv mrf-exchange "${FLORENTINE[@]}" --draws 100000 --seed "$SEED"
    ess_rate 'Florentine, 400,000 draws' fit.tsv yardstick yardstick.tsv "$theirs" '>= 1.1'
    known florentine-business none
    matches Florentine fit.tsv known.tsv
}

case_abc() {
    timed fit.tsv mrf-abcsmc "${FLORENTINE[@]}" --tolerance 0 --particles 10000 --seed "$SEED"
    answer 'Florentine, ABC: tolerance' "$(note tolerance fit.tsv)" '== 0'
    known florentine-business none
    matches 'Florentine, ABC' fit.tsv known.tsv 0.05
}

# Beyond this line the model prefers nearly complete graphs. The exact share is 0.0037.
case_degenerate() {
    known florentine-business none
    for seed in $SEEDS; do
        timed fit.tsv mrf-exchange "${FLORENTINE[@]}" --ess 4000 --seed "$seed"
        matches "Florentine, seed $seed" fit.tsv known.tsv
        answer "Florentine, seed $seed: P(edges + 14 kstar2 > 0)" "$(share 'a + 14 * b > 0' fit.tsv edges kstar2)" '< 0.01'
        checked "Florentine, seed $seed" fit.tsv 0
        timed fit.tsv mrf-exchange "${FLORENTINE[@]}" --ess 4000 --seed "$seed" --sampler gibbs --aux-sweeps 40 2>/dev/null
        checked "Florentine, 40 Gibbs sweeps, seed $seed" fit.tsv 3
    done
}

# two_modes SEED
two_modes() {
    known florentine-business flip:100
    known_fit "Noisy Florentine, seed $1" 15 mrf-pmcmc "${FLORENTINE[@]}" --prior 'fidelity=uniform(0,100)' --seed "$1"
    answer "Noisy Florentine, seed $1: error of P(fidelity < 2)" "$(distance "$(share 'a < 2' fit.tsv fidelity)" 0.308)" '<= 0.03'
}

# Points of the exact CDF under uniform(0,100), below which the mode without noise has no mass.
LOW_POINTS=(edges -8.6361 0.05 kstar2 -7.3878 0.05 kstar2 -0.8144 0.25
    fidelity 0.8752 0.05 fidelity 1.1708 0.25 fidelity 2 0.308)

# Past a fidelity of 10 the likelihood is the noiseless one, so the two exact evidences give the mass
# that a prior of uniform(0,10) cuts off.
narrower_modes() {
    local figure="Noisy Florentine to 10, seed $1" kept
    kept=$(calc '1 - 0.9 * exp(-51.6687 + 51.3204)')
    timed fit.tsv mrf-pmcmc "${FLORENTINE[@]}" --prior 'fidelity=uniform(0,10)' --ess 4000 --seed "$1"
    time_limit "$figure" 15
    answer "$figure: CDF error" "$(printf '%s %s %s\n' "${LOW_POINTS[@]}" | while read -r column point level; do
        calc "$(share "a < $point" fit.tsv "$column") - $level / $kept" && echo
    done | greatest)" '<= 0.03'
    checked "$figure" fit.tsv 0
}

# The two posteriors that are hardest to sample: one is L-shaped, and one has two modes.
case_hard() {
    for seed in $SEEDS; do
        known grid-paper flip
        for tool in pmcmc exchange; do
            known_fit "L-shaped grid, $tool, seed $seed" 15 "mrf-$tool" "$EXACT/grid-paper.tsv" --noise flip --seed "$seed"
        done
        two_modes "$seed"
        narrower_modes "$seed"
    done
}
