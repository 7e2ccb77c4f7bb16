# Networks that come as reports or counts, and fields that come as tables of sites or volumes.
# shellcheck disable=SC2153 # SEED is the first of SEEDS

# sampled_fit FIGURE LIMIT ESS TABLE DATA NOISE ARGUMENT...: beside those rows of a table of posteriors.
sampled_fit() {
    needs "exact/$4-posteriors.tsv"
    awk -F '\t' -v data="$5" -v noise="$6" 'NR == 1 || ($1 == data && $2 == noise)' \
        "$SAMPLES/exact/$4-posteriors.tsv" | cut -f 3- >known.tsv
    timed fit.tsv mrf-exchange "${@:7}" --ess "$3" --seed "$SEED" 2>/dev/null
    if [ -n "$2" ]; then time_limit "$1" "$2"; fi
    matches "$1" fit.tsv known.tsv "$(calc "1.9 / sqrt($3)")"
    checked "$1" fit.tsv 0
}

# Sets the arguments for each real survey.
real_surveys() {
    local data=$SAMPLES/data
    needs data/{krackhardt,sharing,village}.reports.tsv
    awk -F '\t' 'NR == 1 || $2 == 0 { print $1 }' "$data/village.nodes.tsv" >absent.tsv
    KRACKHARDT=("$data/krackhardt.reports.tsv" --directed --noise reporters --scope all
        --prior 'false_positive=beta(1,11)' --prior 'false_negative=beta(2,3)')
    SHARING=("$data/sharing.reports.tsv" --nodes "$data/sharing.nodes.tsv" --directed --noise reporters --scope own)
    VILLAGE=("$data/village.reports.tsv" --nodes "$data/village.nodes.tsv" --directed --noise reporters --scope own
        --absent absent.tsv)
}

case_reporters() {
    local pairs=(--model 'edges + mutual') plain=(--prior 'mirror=fixed(0)')
    real_surveys
    sampled_fit Krackhardt 5 2000 report krackhardt reporters "${KRACKHARDT[@]}" "${pairs[@]}"
    sampled_fit Dolphins 2 2000 report dolphins poisson "$SAMPLES/data/dolphins.counts.tsv" --noise poisson --model edges
    sampled_fit Sightings 2 2000 report sightings binomial "$SAMPLES/exact/sightings.tsv" --noise binomial \
        --model edges --prior 'false_positive=uniform(0,0.5)' --prior 'false_negative=uniform(0,0.5)'
    sampled_fit Sharing 60 2000 report sharing population "${SHARING[@]}" "${pairs[@]}" "${plain[@]}"
    sampled_fit 'Sharing, mirrored' 60 2000 report sharing population+mirror "${SHARING[@]}" "${pairs[@]}"
    sampled_fit Village '' 2000 report village population "${VILLAGE[@]}" "${pairs[@]}" "${plain[@]}"
    sampled_fit 'Village, mirrored' '' 2000 report village population+mirror "${VILLAGE[@]}" "${pairs[@]}"
    scale_fit 'Krackhardt, with gwesp' 30 "${KRACKHARDT[@]}" --model 'edges + mutual + dgwesp(0.5)' 2>/dev/null
}

case_informants() {
    real_surveys
    timed fit.tsv mrf-exchange "${KRACKHARDT[@]}" --model edges --ess 4000 --seed "$SEED" 2>/dev/null
    ess_rate Krackhardt fit.tsv bbnam bbnam.tsv "$(peer sna bbnam.R "${KRACKHARDT[0]}" bbnam.tsv)" '>= 100'
}

case_sites() {
    local data=$SAMPLES/data exact=$SAMPLES/exact
    sampled_fit 'Small volume' 20 4000 site volume-small flip "$exact/volume-small.tsv" --model ising --noise flip
    sampled_fit 'Small table' 20 4000 site sites-small none "$exact/sites-small.tsv" --values response \
        --model 'ising + field + sitecov(height)'
    sampled_fit Smokers 5 4000 site s50 none "$data/s50.nodes.tsv" --values smoker --neighbours "$data/s50.edges.tsv" \
        --model 'ising + field + sitecov(alcohol)' --prior 'coupling=normal(0,10)'
    sampled_fit Hydrocotyle 20 4000 site hydrocotyle none "$data/hydrocotyle.tsv" --values present \
        --model 'ising + field + sitecov(altitude)'
}

# voxels FILE: its values, one to a line.
voxels() {
    mrf-convert "$1" | grep -v '^#' | tr '\t' '\n'
}

case_brain() {
    local data=$SAMPLES/data/brain
    needs data/brain.nii.gz
    scale_fit Brain 120 "$data.nii.gz" --mask "$data.mask.nii.gz" --model 'potts(3)' --noise gaussian --latent hidden.mrf
    memory_limit Brain 1000
    answer 'Brain: coupling less .628' "$(distance "$(summary mean fit.tsv | head -n 1)" .628)" '<= 0.005'
    mrf-summarize hidden.mrf --map mode -o labels.nii 2>/dev/null
    answer 'Brain: share of voxels wrong' "$(paste <(voxels labels.nii) <(voxels "$data.labels.nii.gz") |
        awk '$2 + 0 > 0 { n++; wrong += $1 != $2 } END { printf "%.4g", wrong / n }')" '< 0.088'
}

# Of the pairs of labels that it reads (Hubert and Arabie 1985).
adjusted_rand_index() {
    awk '$2 != "NA" { both += cell[$1, $2]++; one += row[$1]++; other += column[$2]++; all += n++ }
        END { chance = one * other / all; printf "%.3f", (both - chance) / ((one + other) / 2 - chance) }'
}

case_tissue() {
    local data=$SAMPLES/data/dlpfc seed label
    needs data/dlpfc.tsv.gz
    : >best.txt
    for seed in $(few_seeds); do
        timed fit.tsv mrf-exchange "$data.tsv.gz" --values pc1:pc15 --model 'potts(7)' --noise gaussian \
            --draws 500 --seed "$seed" --latent hidden.mrf 2>/dev/null
        time_limit "Tissue, seed $seed" 60
        answer "Tissue, seed $seed: coupling less .91" "$(distance "$(summary mean fit.tsv | head -n 1)" .91)" '<= 0.03'
        note mode_log_probability fit.tsv >>best.txt
        note modes fit.tsv | tail -n 1
        mrf-summarize hidden.mrf -o map.tsv 2>/dev/null
        grep -m 1 -v '^#' map.tsv | grep -o 'label[.a-z0-9]*' | while read -r label; do
            echo "    $label: an adjusted Rand index of" \
                "$(paste <(values "$label" map.tsv) <(values layer "$data.labels.tsv") | adjusted_rand_index)"
        done
    done
    answer 'Tissue: share of seeds within 20 of the best' \
        "$(sort -gr best.txt | awk 'NR == 1 { best = $1 } { near += $1 > best - 20 } END { print near / NR }')" '>= 0.8'
}
