# Wide models and large networks.

# scale_fit FIGURE LIMIT ARGUMENT...
scale_fit() {
    timed fit.tsv mrf-exchange "${@:3}" --ess 400 --seed "$SEED"
    time_limit "$1" "$2"
    checked "$1" fit.tsv 0
}

# beside_ergm FIGURE LIMIT DATA DIRECTED MODEL [CONSTRAINTS]: the posterior against a point estimate.
beside_ergm() {
    local data=$SAMPLES/data/$3 options=(--model "$5" --constraints "${6:-.}")
    needs "data/$3.edges.tsv"
    if [ "$4" = TRUE ]; then options+=(--directed); fi
    scale_fit "$1" "$2" "$data.edges.tsv" --nodes "$data.nodes.tsv" "${options[@]}"
    speed "$1: seconds" "$WALL" ergm "$(peer ergm ergm.R "$data" "$4" "$5" "${6:-.}")" '<= 0.1'
}

case_ergm() {
    beside_ergm mesa-workshop 7 faux.mesa.high FALSE "$MESA_WORKSHOP"
    beside_ergm desert-dgwesp 5 faux.desert.high TRUE "$DESERT"
    beside_ergm households-pooled 2 households FALSE \
        'edges + nodematch("role") + nodematch("gender") + triangle' 'blockdiag("household")'
}

# simulated_fit FIGURE LIMIT NODES MODEL THETA: on people with a group, a sex and an age.
simulated_fit() {
    awk -v nodes="$3" -v seed="$SEED" 'BEGIN {
        srand(seed); print "name\tgroup\tsex\tage"
        for (i = 1; i <= nodes; i++) print "p" i "\t" int(5 * rand()) "\t" int(2 * rand()) "\t" 18 + 62 * rand() }' >people.tsv
    mrf-sim --nodes people.tsv --model "$4" --theta "$5" --seed "$SEED" -o simulated.mrf
    scale_fit "$1" "$2" simulated.mrf
    # shellcheck disable=SC2046 # a pair of words for each value
    answer "$1: mean less the truth, in sds" \
        "$(worst '(mean - a) / sd' fit.tsv $(tr , '\n' <<<"$5" | sed 's/$/ 0/'))" '<= 3.5'
}

GROUPS_MODEL='edges + nodematch(group) + nodematch(sex) + gwesp(0.25)'

case_large() {
    simulated_fit '1,000 nodes, with an age' 20 1000 'edges + absdiff(age) + nodematch(group) + gwesp(0.25)' -4.2,-0.1,1,0.6
    simulated_fit '10,000 nodes' 60 10000 "$GROUPS_MODEL" -8.1,1.5,0.3,1
    needs files/uspowergrid.net
    scale_fit 'Power grid' 60 "$SAMPLES/files/uspowergrid.net" --model 'edges + gwesp(0.25)' 2>/dev/null
}

case_huge() {
    simulated_fit '100,000 nodes' 900 100000 "$GROUPS_MODEL" -10.4,1.5,0.3,1.5
    memory_limit '100,000 nodes' 2000
}

case_gaps() {
    local data=$SAMPLES/data/faux.magnolia.high
    needs data/faux.magnolia.high.edges.tsv
    local problem=("$data.edges.tsv" --nodes "$data.nodes.tsv" --model "$MAGNOLIA")
    mrf-sim --nodes "$data.nodes.tsv" --model edges --theta "$(calc 'log(0.05 / 0.95)')" --seed "$SEED" -o unseen.tsv
    scale_fit 'Magnolia, 5% missing' 120 "${problem[@]}" --missing unseen.tsv 2>/dev/null
    scale_fit 'Magnolia, 15% of ties unreported' 120 "${problem[@]}" --noise asymmetric \
        --prior 'false_positive=fixed(0)' --prior 'false_negative=fixed(0.15)'
}

# The reference is from rejection over a grid of the prior. 6% of it is a tail of high couplings.
case_approximate() {
    timed fit.tsv mrf-abcsmc "$EXACT/grid-patchy.tsv" --noise flip --particles 1000 --seed "$SEED"
    time_limit 'ABC, noisy 12 by 12' 25
    answer 'ABC: error of a mean, in sds' "$(worst '(mean - a) / b' fit.tsv .395 .433 1.42 .77)" '<= 0.2'
}

# memory_growth FIGURE OPTION...: of ten times the draws.
memory_growth() {
    local few
    for draws in 20000 200000; do
        few=$MEMORY
        rm -f run.checkpoint
        timed /dev/null mrf-exchange "$EXACT/florentine-business.tsv" --nodes 16 --model 'edges + kstar(2)' \
            --draws "$draws" --seed "$SEED" "${@:2}"
    done
    speed "$1: MB" "$MEMORY" 'a tenth of them' "$few" '<= 1.05'
}

case_memory() {
    MEMORY=
    memory_growth '800,000 draws'
    memory_growth '800,000 draws, with a checkpoint' --checkpoint run.checkpoint
}
