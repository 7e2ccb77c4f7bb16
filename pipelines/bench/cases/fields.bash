# Fields and constants at fixed parameters. A z is an error over its Monte Carlo standard error.

# The z of the mean of the numbers that it reads, from zero.
z_of_mean() {
    awk '{ sum += $1; squares += $1 ^ 2 }
        END { if (NR > 1) printf "%.3g\n", sum / sqrt((squares - sum ^ 2 / NR) * NR / (NR - 1)) }'
}

# At stronger parameters 16 particles give so skewed an estimate that its sd cannot be measured.
case_phi() {
    while read -r data coupling fidelity _ log_phi; do
        for path in hot temper; do
            timed out.tsv mrf-smc "$EXACT/$data.tsv" --theta "$coupling,$fidelity" --path "$path" \
                --particles 16 --repeats 4000 --seed "$SEED"
            answer "phi of $data at $coupling, $fidelity by $path: z" \
                "$(values log_phi out.tsv | awk -v exact="$log_phi" '{ print exp($1 - exact) - 1 }' | z_of_mean | greatest)" '<= 4'
        done
    done < <(awk 'NR > 1 && $2 < 1' "$EXACT/grid-constants.tsv")
}

cells() {
    grep -v '^#' | tr '\t' '\n'
}

# The fields are far enough apart to count as independent.
case_marginals() {
    local count=40000 theta
    for data in grid-paper grid-patchy; do
        theta=$(sed -n '1s/.* at //p' "$EXACT/$data.marginals.tsv" | tr -d ' ')
        timed out.mrf mrf-gibbs "$EXACT/$data.tsv" --theta "$theta" --count "$count" --sweeps 20 --binary --seed "$SEED"
        answer "Marginals of $data: greatest z" \
            "$(paste <(mrf-summarize out.mrf | cells) <(cells <"$EXACT/$data.marginals.tsv") |
                awk -v n="$count" '{ print ($1 - $2) / sqrt($2 * (1 - $2) / n) }' | greatest)" '<= 4.5'
    done
}

# torus SIZE COUPLING MEAN SD COUNT SAMPLER
torus() {
    timed out.tsv mrf-sim --model ising --size "$1" --boundary periodic --theta "$2" --count "$5" \
        --sampler "$6" --stats --seed "$SEED"
    answer "Torus $1 at $2, $6: z of the mean or variance" "$(for power in 1 2; do
        values coupling out.tsv | awk -v mean="$3" -v sd="$4" -v k="$power" '{ print (($1 - mean) / sd) ^ k - (k == 2) }' | z_of_mean
    done | greatest)" '<= 4'
}

# moments SIZE COUPLING: the statistic's mean and sd, from differences of the exact log Z.
moments() {
    for step in -0.0005 0 0.0005; do
        mrf-exact --size "$1" --boundary periodic --theta "$(calc "$2 + $step")" | values log_z -
    done | paste -s | awk '{ printf "%.9g %.9g\n", ($3 - $1) / 0.001, sqrt($1 - 2 * $2 + $3) / 0.0005 }'
}

case_torus() {
    local -A counts=([16x16]=10000 [64x64]=1000 [512x512]=100)
    while read -r size coupling _ mean sd; do
        torus "$size" "$coupling" "$mean" "$sd" "${counts[$size]}" auto
        [ "$size" = 512x512 ] || torus "$size" "$coupling" "$mean" "$sd" "$((counts[$size] / 5))" cftp
    done < <(tail -n +2 "$EXACT/torus.tsv")
    for size in 7x9 5x12; do
        read -r mean sd < <(moments "$size" 0.44)
        for sampler in auto cftp; do torus "$size" 0.44 "$mean" "$sd" 10000 "$sampler"; done
    done
}
