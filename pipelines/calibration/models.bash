# Small models with proper priors, and data simulated from them.
# shellcheck disable=SC2034 # those who load this file use them

# Each sets SPACE and MODEL, and may set HIDE, for the fit alone, and REPORTS.
model_grid() {
    SPACE=(--size 4x4)
    MODEL=(--model ising --noise flip --prior 'coupling=uniform(0,1)' --prior 'fidelity=uniform(0,2)')
}

model_network() {
    SPACE=(--nodes 7)
    MODEL=(--model 'edges + kstar(2)' --noise flip --prior 'edges=normal(-1,1)'
        --prior 'kstar2=normal(0,0.3)' --prior 'fidelity=uniform(0.3,2.5)')
}

model_missing() {
    printf '%s\t%s\n' from to 1 2 1 3 2 5 4 7 6 7 >missing.tsv
    SPACE=(--nodes 7) HIDE=(--missing missing.tsv)
    MODEL=(--model 'edges + triangle' --noise none --prior 'edges=normal(-0.5,1)' --prior 'triangle=normal(0,0.6)')
}

ERROR_RATES=(--noise asymmetric --prior 'false_positive=beta(2,18)' --prior 'false_negative=beta(2,8)')

model_asymmetric() {
    SPACE=(--nodes 5 --directed)
    MODEL=(--model 'edges + mutual' --prior 'edges=normal(-1,1)' --prior 'mutual=normal(1,1)' "${ERROR_RATES[@]}")
}

model_reports() {
    SPACE=(--nodes 6) REPORTS=3
    MODEL=(--model 'edges + gwesp(0.5)' --prior 'normal(0,0.7)' "${ERROR_RATES[@]}")
}

POTTS=(--model 'potts(3)' --prior 'coupling=uniform(0,1.2)')

# The means' priors overlap, so that their order matters.
model_gaussian() {
    SPACE=(--size 4x4)
    MODEL=("${POTTS[@]}" --noise gaussian --prior 'mean=normal(0,1.5)' --prior 'sd=gamma(8,16)')
}

# It has few enough free parameters for mrf-exact.
model_potts() {
    SPACE=(--size 3x5)
    MODEL=("${POTTS[@]}" --noise gaussian --prior 'mean.1=normal(-1,0.7)' --prior 'mean.2=fixed(0)'
        --prior 'mean.3=fixed(1.5)' --prior 'sd.1=fixed(0.5)' --prior 'sd.2=gamma(8,16)' --prior 'sd.3=fixed(0.5)')
}

model_mask() {
    printf '%s\n' '0 1 1 1' '1 1 1 1' '1 1 0 1' '1 1 1 1' >mask.txt
    SPACE=(--size 4x4 --mask mask.txt --neighbours 8)
    MODEL=("${POTTS[@]}" --noise flip --prior 'fidelity=uniform(0.3,2)')
}

# Five are asked of their own ties, and one is not. Their rates are pooled, and they may mirror.
model_reporters() {
    SPACE=(--nodes 6 --directed --scope own --absent 6)
    MODEL=(--model 'edges + mutual' --prior 'edges=normal(-1,0.7)' --prior 'mutual=normal(1,0.7)'
        --noise reporters --prior 'logit_mean.false_positive=normal(-2.5,0.7)'
        --prior 'logit_mean.false_negative=normal(-1,0.7)')
}

# Each speaks of every dyad, at rates of its own.
model_informants() {
    SPACE=(--nodes 5 --scope all)
    MODEL=(--model 'edges + gwesp(0.5)' --prior 'edges=normal(-0.5,0.7)' --prior 'gwesp.fixed.0.5=normal(0,0.5)'
        --noise reporters --prior 'false_positive=beta(2,10)' --prior 'false_negative=beta(2,4)')
}

CLUSTERED=(--model 'edges + triangle' --prior 'edges=normal(-0.5,0.7)' --prior 'triangle=normal(0,0.4)')

model_binomial() {
    SPACE=(--nodes 7 --trials 3)
    MODEL=("${CLUSTERED[@]}" --noise binomial --prior 'false_positive=beta(2,10)' --prior 'false_negative=beta(2,3)')
}

RATES=(--noise poisson --prior 'rate.absent=gamma(2,4)' --prior 'rate.present=gamma(4,1.5)')

model_poisson() {
    SPACE=(--nodes 7)
    MODEL=("${CLUSTERED[@]}" "${RATES[@]}")
}

model_counts() {
    SPACE=(--nodes 8)
    MODEL=(--model edges --prior 'edges=normal(-0.5,1)' "${RATES[@]}")
}

# The means' priors differ, or the labels would be mere names.
model_channels() {
    SPACE=(--size 4x4 --values 'a,b')
    MODEL=("${POTTS[@]}" --noise student --prior 'mean=normal(0,1)' --prior 'mean.1.a=normal(-3,0.5)'
        --prior 'mean.3.a=normal(3,0.5)' --prior 'sd=inverse_chi(6,0.6)')
}

model_sitecov() {
    awk 'BEGIN { print "x\ty\theight"; for (i = 0; i < 20; i++) print i % 5 "\t" int(i / 5) "\t" sin(i * i) }' >sites.tsv
    SPACE=(--like sites.tsv --values none)
    MODEL=(--model 'ising + field + sitecov(height)' --prior 'normal(0,0.6)' --prior 'coupling=uniform(0,0.6)'
        --noise flip --prior 'fidelity=uniform(0.7,2)')
}

# note KEY FILE
note() {
    awk -F '\t' -v key="$1" '/^#/ && $2 == key { print $3 }' "$2"
}

# report NETWORK FALSE_POSITIVE FALSE_NEGATIVE OPTION...: a noisy copy. Given the network, its dyads
# are independent, with one log odds at the ties and another elsewhere.
report() {
    local theta
    theta=$(awk -v p="$2" -v n="$3" 'BEGIN { a = log(p / (1 - p)); printf "%.12g,%.12g", a, log((1 - n) / n) - a }')
    mrf-sim --model 'edges + edgecov(truth)' --covariate "truth=$1" --theta "$theta" "${@:4}"
}

# simulate MODEL SEED: draws TRUTH from the priors, and then data. PROBLEM is what a sampler needs.
simulate() {
    local copy rates files=(data.tsv)
    HIDE=() REPORTS=1
    "model_$1"
    mrf-sim "${SPACE[@]}" "${MODEL[@]}" --seed "$2" --threads 1 --latent hidden.tsv -o data.tsv
    TRUTH=$(note theta data.tsv)
    for ((copy = 2; copy <= REPORTS; copy++)); do
        read -ra rates < <(sed -E 's/.*false_positive=(.*),false_negative=/\1 /' <<<"$TRUTH")
        report hidden.tsv "${rates[@]}" "${SPACE[@]}" --seed "$((copy * 10 ** 9 + $2))" >"data$copy.tsv"
        files+=("data$copy.tsv")
    done
    PROBLEM=("${files[@]}" "${HIDE[@]}" "${MODEL[@]}")
}
