# The speed of sweeps and of exact sums.

PAPER=("$EXACT/grid-paper.tsv" --theta '0.3,0.4' --path hot --seed 1)

# Hot coupling moves every particle once for each of the 81 links outside a spanning tree.
case_smc() {
    timed out.tsv mrf-smc "${PAPER[@]}" --particles 1219 --repeats 1000 --threads 1
    speed 'SMC, 10x10: million updates per CPU second' "$(calc "1219 * 81 * 100 / 1000 / $CPU")" \
        'bare kernel' "$BARE_RATE" '>= 0.6'
}

case_exact() {
    timed out.tsv bash -c 'for _ in {1..20}; do mrf-exact --size 16x16 --theta 0.3 --threads 1; done'
    speed 'log Z, 16x16: CPU seconds' "$(calc "$CPU / 20")" GiRaF "$(peer GiRaF giraf.R 16 0.6)" '<= 0.1'
}

# sweep SIDE: 4 billion updates of one Ising grid, and what it takes to set it up.
sweep() {
    timed out.tsv mrf-sim --model ising --size "$1x$1" --theta 0.39 --sampler gibbs \
        --sweeps "$((2 ** 32 / $1 / $1))" --stats --seed 1 --threads 1
    RATE=$(calc "2 ^ 32 / 1e6 / $CPU")
}

case_sweeps() {
    local small_rate small_memory
    sweep 1024
    speed 'Gibbs, 1024x1024: million updates per CPU second' "$RATE" \
        bayesImageS "$(peer bayesImageS sweeps.R 1024 0.78 20)" '>= 200'
    sweep 256
    small_rate=$RATE small_memory=${MEMORY:+$(calc "$MEMORY * 64")}
    sweep 2048
    speed 'Gibbs, 2048x2048: million updates per CPU second' "$RATE" 256x256 "$small_rate" '>= 0.8'
    speed 'Gibbs, 2048x2048: MB' "$MEMORY" '64 x 256x256' "$small_memory" '<= 1'
    memory_limit 'Gibbs, 2048x2048' 500
}

median() {
    printf '%s\n' "$@" | sort -g | sed -n "$((($# + 1) / 2))p"
}

# speed_up FIGURE COMMAND...: a machine's pace drifts, so the two kinds of run take turns.
speed_up() {
    local one=() two=()
    for _ in {1..7}; do
        timed out.tsv "${@:2}" --threads 1
        one+=("$WALL")
        timed out.tsv "${@:2}" --threads 2
        two+=("$WALL")
    done
    speed "$1: seconds on one thread" "$(median "${one[@]}")" 'two threads' "$(median "${two[@]}")" '>= 1.8'
    echo "    one thread: ${one[*]}; two: ${two[*]}"
}

case_threads() {
    speed_up Chains mrf-exchange "$EXACT/grid-patchy.tsv" --noise flip --draws 10000 --seed 1
    mrf-sim --nodes 2000 --model 'edges + gwesp(0.25)' --theta -6.3,1.2 --seed 1 -o network.mrf
    speed_up 'One network' mrf-exchange network.mrf --ess 400 --seed 1
    speed_up Particles mrf-smc "${PAPER[@]}" --particles 1000000 --repeats 1
    for sweeps in 5000 20000; do # one thread sets the grid up
        speed_up "One grid, $sweeps sweeps" mrf-sim --model ising --size 2048x2048 --theta 0.39 \
            --sampler gibbs --sweeps "$sweeps" --stats --seed 1
    done
}
