# Networks of real size that are seen through noise, and models with many parameters.
# shellcheck disable=SC2153 # SEED is the first of SEEDS

# real_fit FIGURE LIMIT DATA MODEL [OPTION...]: to an ESS of 400, in a time limit.
real_fit() {
    needs "data/$3.edges.tsv"
    timed fit.tsv mrf-exchange "$SAMPLES/data/$3.edges.tsv" --nodes "$SAMPLES/data/$3.nodes.tsv" \
        --model "$4" --ess 400 "${@:5}"
    time_limit "$1" "$2"
}

# rates FALSE_POSITIVE FALSE_NEGATIVE: sets RATES, from their priors.
rates() {
    RATES=(--noise asymmetric --prior "false_positive=$1" --prior "false_negative=$2")
}

# noisy_lazega NAME SEED. The reference is itself good to about 0.02, and a match needs 4,000 draws.
noisy_lazega() {
    local figure="Lazega, $1 rates, seed $2"
    local model='edges + nodematch(Office) + nodematch(Practice) + gwesp(0.5)'
    real_fit "$figure" 10 lazega "$model" "${RATES[@]}" --seed "$2"
    checked "$figure" fit.tsv 0
    needs exact/noisy-networks.tsv
    awk -F '\t' -v name="$1" 'NR == 1 || $2 == name' "$SAMPLES/exact/noisy-networks.tsv" | cut -f 3- >known.tsv
    timed fit.tsv mrf-exchange "$SAMPLES/data/lazega.edges.tsv" --nodes "$SAMPLES/data/lazega.nodes.tsv" \
        --model "$model" "${RATES[@]}" --ess 4000 --seed "$2"
    matches "$figure" fit.tsv known.tsv 0.06
}

case_noisy() {
    for seed in $(few_seeds); do
        rates 'fixed(0.02)' 'fixed(0.15)'
        noisy_lazega known "$seed"
        rates 'beta(1,50)' 'beta(2,10)'
        noisy_lazega beta "$seed"
        rates 'fixed(0.0005)' 'fixed(0.15)'
        real_fit "Noisy Mesa, seed $seed" 60 faux.mesa.high "$MESA" "${RATES[@]}" --seed "$seed"
        checked "Noisy Mesa, seed $seed" fit.tsv 0
    done
}

few_seeds() {
    cut -d ' ' -f 1-5 <<<"$SEEDS"
}

# wide_fit NAME SEED DATA MODEL [OPTION...]: beside a posterior from Langevin steps. A parameter with
# under 400 effective draws there is known less well.
wide_fit() {
    local figure="$1, seed $2"
    real_fit "$figure" 30 "${@:3}" --seed "$2"
    checked "$figure" fit.tsv 0
    needs ergm/posteriors.tsv
    paste <(summary median fit.tsv) <(summary sd fit.tsv) <(grep "^$1" "$SAMPLES/ergm/posteriors.tsv" | cut -f 3-5) >both.tsv
    answer "$figure: median's error, in sds" "$(awk '{ print ($1 - $3) / $4 }' both.tsv | greatest)" '<= 0.25'
    answer "$figure: sd's error, as a share" "$(awk '$5 >= 400 { print $2 / $4 - 1 }' both.tsv | greatest)" '<= 0.15'
    answer "$figure: with the rare cells" "$(awk '{ print $2 / $4 - 1 }' both.tsv | greatest)" '<= 0.35'
}

MESA_WORKSHOP='edges + nodefactor("Grade") + nodematch("Grade", diff=TRUE) + nodefactor("Race") +
    nodematch("Race") + gwesp(0.25, fixed=TRUE)'
DESERT='edges + mutual + absdiff("grade") + nodematch("sex") + dgwesp(0.25, fixed=TRUE, type="OTP")'

case_wide() {
    for seed in $(few_seeds); do
        wide_fit mesa-workshop "$seed" faux.mesa.high "$MESA_WORKSHOP"
        wide_fit desert-dgwesp "$seed" faux.desert.high "$DESERT" --directed
    done
}

# A ridge that runs out to where single ties freeze. Its answer is unknown, so the runs that pass the
# check must agree.
case_ridge() {
    rates 'fixed(0.02)' 'fixed(0.1)'
    : >passed.tsv
    for seed in $(few_seeds); do
        real_fit "Kapferer, seed $seed" 120 kapferer 'edges + gwesp(0.25)' "${RATES[@]}" --seed "$seed" 2>/dev/null
        answer "Kapferer, seed $seed: draws" "$(values edges fit.tsv | wc -l)" '> 0'
        if mrf-summarize --check fit.tsv >/dev/null 2>&1; then
            paste <(summary mean fit.tsv) <(summary sd fit.tsv) | sed -n 2p >>passed.tsv
        fi
    done
    answer "Kapferer: range of $(wc -l <passed.tsv) passed means, in sds" \
        "$(sort -g passed.tsv | awk 'NR == 1 { low = $1 } END { printf "%.3g", NR ? ($1 - low) / $2 : 0 }')" '<= 0.3'
}

# Each network comes from the prior, so its 90% intervals cover 39 times in 50 but once in 300.
case_coverage() {
    local model=(--model 'edges + gwesp(0.5)' --prior 'edges=normal(-4.5,0.3)' --prior 'gwesp=normal(0.9,0.25)')
    local failed=0
    rates 'beta(2,400)' 'beta(4,26)'
    : >covered.tsv
    for ((set = 1; set <= 50; set++)); do
        mrf-sim --nodes $((60 + set * 7 % 41)) "${model[@]}" "${RATES[@]}" --seed "$SEED$set" -o data.tsv
        timed fit.tsv mrf-exchange data.tsv "${model[@]}" "${RATES[@]}" --ess 400 --seed "$set$SEED"
        mrf-summarize --check fit.tsv >/dev/null 2>&1 || failed=$((failed + 1))
        paste <(note theta data.tsv | tr ',=' '\n\t') <(summary q5 fit.tsv) <(summary q95 fit.tsv) |
            awk -v set="$set" -v seconds="$WALL" '{ print $1, ($2 > $3 && $2 < $4), set, seconds }' >>covered.tsv
    done
    while read -r name count; do
        answer "50 noisy networks: $name covered" "$count" '>= 39'
    done < <(awk '{ count[$1] += $2 } END { for (name in count) print name, count[name] }' covered.tsv | sort)
    answer '50 noisy networks: failed --check' "$failed" '== 0'
}
