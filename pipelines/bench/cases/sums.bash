# Posteriors and evidences beside exact sums.

# each_known FUNCTION: calls it with a figure, the noise and the problem, for each exact posterior,
# which is then in known.tsv.
each_known() {
    local arguments
    while read -r data noise; do
        case $data:$noise in
        florentine*:flip:100) arguments=("${FLORENTINE[@]}" --prior 'fidelity=uniform(0,100)') ;;
        florentine*) arguments=("${FLORENTINE[@]}") ;;
        endive*) needs data/endive.tsv && arguments=("${ENDIVE[@]}") ;;
        *) arguments=("$EXACT/$data.tsv") ;;
        esac
        known "$data" "$noise"
        "$1" "$data, noise ${noise%:*}" "${noise%:*}" "${arguments[@]}" --noise "${noise%:*}"
    done < <(tail -qn +2 "$EXACT"/{network,grid}-posteriors.tsv | cut -f 1,2 | uniq)
}

# evidence_error FIGURE LIMIT
evidence_error() {
    answer "$1: error of the log evidence" \
        "$(distance "$(note log_evidence fit.tsv)" "$(values log_evidence known.tsv | sed -n 1p)")" "<= $2"
}

quadrature() {
    [[ $1 != florentine*flip ]] || return 0
    timed fit.tsv mrf-exact "${@:3}"
    answer "$1: error of a quantile, in sds" "$(for pair in q5:q5 median:q50 q95:q95; do
        paste <(summary "${pair%:*}" fit.tsv) <(values "${pair#*:}" known.tsv) <(values sd known.tsv)
    done | awk '{ print ($1 - $2) / $3 }' | greatest)" '<= 0.01'
    matches "$1" fit.tsv known.tsv 0.005
    evidence_error "$1" 0.01
}

case_quadrature() {
    each_known quadrature
}

evidence() {
    timed fit.tsv mrf-exchange "${@:3}" --evidence --seed "$SEED"
    evidence_error "$1" "$([ "$2" = none ] && echo 0.1 || echo 0.3)"
    echo "    its standard error: $(note log_evidence_se fit.tsv)"
}

case_evidence() {
    each_known evidence
}

# The models of the calibration, on a few data sets each.
case_small() {
    for model in grid network missing asymmetric reports potts mask; do
        for set in "$SEED"1 "$SEED"2; do
            simulate "$model" "$set"
            mrf-exact "${PROBLEM[@]}" -o known.tsv
            for tool in exchange pmcmc; do
                timed fit.tsv "mrf-$tool" "${PROBLEM[@]}" --ess 4000 --seed "$SEED"
                matches "Small $model $set, $tool" fit.tsv known.tsv
            done
        done
    done
}

# strip FIGURE SIZE THETA OPTION...
strip() {
    mrf-sim --size "$2" --theta "$3" "${@:4}" --seed "$SEED" -o strip.tsv
    mrf-exact strip.tsv "${@:4}" -o known.tsv
    timed fit.tsv mrf-exchange strip.tsv "${@:4}" --ess 4000 --seed "$((SEED + 1))"
    matches "Strip, $1" fit.tsv known.tsv
}

# A large field is tuned and moved in other ways than a small one. A narrow one can still be summed.
case_strips() {
    strip 'flip noise' 4x1300 0.45,1 --model ising --noise flip
    strip 'Gaussian noise' 3x1700 0.8,-1,0,1,0.5,0.5,0.5 --model 'potts(3)' --noise gaussian \
        --prior 'mean.1=fixed(-1)' --prior 'mean.3=fixed(1)' --prior 'sd.1=fixed(0.5)' --prior 'sd.3=fixed(0.5)' \
        --prior 'mean.2=fixed(0)' --prior 'sd.2=gamma(4,8)'
}
