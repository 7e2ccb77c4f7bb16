# Real networks.

# network_fit FIGURE DATA MODEL 'ESTIMATE ERROR ...' [OPTION...]: beside ergm's maximum likelihood.
network_fit() {
    local ergm
    read -ra ergm <<<"$4"
    needs "data/$2.edges.tsv"
    timed fit.tsv mrf-exchange "$SAMPLES/data/$2.edges.tsv" --nodes "$SAMPLES/data/$2.nodes.tsv" \
        --model "$3" --ess 400 --seed "$SEED" "${@:5}"
    answer "$1: mean less ergm's, in its errors" "$(worst '(mean - a) / b' fit.tsv "${ergm[@]}")" '<= 0.4'
    answer "$1: sd over ergm's error, less 1" "$(worst 'sd / b - 1' fit.tsv "${ergm[@]}")" '<= 0.25'
    checked "$1" fit.tsv 0
}

# beside_bergm FIGURE DATA MODEL AUXILIARY_STEPS ITERATIONS: after network_fit.
beside_bergm() {
    ess_rate "$1" fit.tsv Bergm "$2.bergm.tsv" "$(peer Bergm bergm.R "$SAMPLES/data/$2" "${@:3}" "$2.bergm.tsv")" '>= 1000'
}

MAGNOLIA='edges + nodematch(Grade) + nodematch(Race) + nodematch(Sex) + gwesp(0.25)'
MESA='edges + nodematch("Grade") + nodematch("Sex") + gwesp(0.25, fixed=TRUE)'

case_networks() {
    local model='edges + nodematch("Office") + nodematch("Practice") + gwesp(0.5, fixed=TRUE)'
    network_fit Lazega lazega "$model" '-4.96 .40 .86 .18 .61 .18 1.47 .24'
    time_limit Lazega 5
    beside_bergm Lazega lazega "$model" 5000 1000

    network_fit Mesa faux.mesa.high "$MESA" '-6.60 .17 2.00 .17 .54 .13 1.46 .11'
    time_limit Mesa 20
    beside_bergm Mesa faux.mesa.high "$MESA" 50000 1000

    network_fit Sampson samplike 'edges + mutual' '-1.75 .21 2.33 .42' --directed
}

case_magnolia() {
    network_fit Magnolia faux.magnolia.high "$MAGNOLIA" \
        '-9.78 .102 2.746 .087 .906 .075 .766 .064 1.801 .049'
    time_limit Magnolia 300
    memory_limit Magnolia 200
}

# squared_error TRUTH FORECAST: the Brier score, times the dyads. Each is an edge list with a header,
# and the second has probabilities.
squared_error() {
    awk -F '\t' '
        /^#/ || $1 == "from" { next }
        { dyad = $1 "" < $2 "" ? $1 FS $2 : $2 FS $1; gap[dyad] += FILENAME == ARGV[1] ? 1 : -$3 }
        END { for (dyad in gap) sum += gap[dyad] ^ 2; printf "%.4g", sum }' "$1" "$2"
}

# Three reports of Mesa, each missing 20% of the ties and adding 0.2% of the other dyads.
case_reports() {
    local truth=$SAMPLES/data/faux.mesa.high.edges.tsv nodes=(--nodes "$SAMPLES/data/faux.mesa.high.nodes.tsv")
    needs data/faux.mesa.high.edges.tsv
    mrf-convert "$truth" "${nodes[@]}" -o truth.mrf
    for copy in 1 2 3; do report truth.mrf 0.002 0.2 "${nodes[@]}" --seed "$SEED$copy" >"report$copy.tsv"; done
    timed fit.tsv mrf-exchange report{1,2,3}.tsv "${nodes[@]}" --model "$MESA" --noise asymmetric \
        --ess 400 --seed "$SEED" --latent hidden.mrf
    checked 'Mesa reports' fit.tsv 0
    for rate in false_positive:0.002 false_negative:0.2; do
        answer "Mesa reports: CDF at the true ${rate%:*}, less 0.5" \
            "$(distance "$(share "a < ${rate#*:}" fit.tsv "${rate%:*}")" 0.5)" '<= 0.475'
    done
    for copy in 1 2 3; do mrf-convert "report$copy.tsv" "${nodes[@]}" --to edges 2>/dev/null; done |
        awk -F '\t' 'NF > 1 && ++votes[$1 FS $2] == 2 { print $1 FS $2 FS 1 }' >majority.tsv
    mrf-summarize hidden.mrf >probabilities.tsv
    answer 'Mesa reports: Brier score, times the dyads' "$(squared_error "$truth" probabilities.tsv)" \
        "< $(squared_error "$truth" majority.tsv)"
}
