#!/usr/bin/env bats
load common

# matches DATA NOISE FILE: the summary is within 1% of an sd of the table's, and the evidence within 0.01.
matches() {
    local found=0 parameter mean sd q5 q50 q95 evidence
    mrf-summarize "$3" >summary
    while read -r _ _ parameter mean sd q5 _ q50 _ q95 evidence; do
        local tolerance
        tolerance=$(awk -v sd="$sd" 'BEGIN { print sd / 100 }')
        near "$(cell "$parameter" mean summary)" "$mean" "$tolerance"
        near "$(cell "$parameter" sd summary)" "$sd" "$tolerance"
        near "$(cell "$parameter" q5 summary)" "$q5" "$tolerance"
        near "$(cell "$parameter" median summary)" "$q50" "$tolerance"
        near "$(cell "$parameter" q95 summary)" "$q95" "$tolerance"
        near "$(grep log_evidence "$3" | grep -oE -- '-[0-9.]+$')" "$evidence" 0.01
        found=1
    done < <(grep -h "^$1	$2	" "$DATA"/*-posteriors.tsv)
    [ "$found" -eq 1 ]
}

@test "the constants of noisy grids are those of the table" {
    while read -r grid coupling fidelity log_z log_phi; do
        read -r z phi likelihood < <(mrf-exact "$DATA/$grid.tsv" --noise flip --theta "$coupling,$fidelity" | rows | tail -1)
        near "$z" "$log_z" 1e-7
        near "$phi" "$log_phi" 1e-7
        near "$likelihood" "$(awk -v z="$log_z" -v phi="$log_phi" 'BEGIN { printf "%.9f", phi - z }')" 1e-7
    done < <(tail -n +2 "$DATA/grid-constants.tsv")
}

@test "without data it gives log Z alone" {
    mrf-exact --size 1x2 --theta 0 | rows >table
    [ "$(head -1 table)" = log_z ]
    near "$(tail -1 table)" 1.386294361 1e-8
    near "$(mrf-exact --nodes 5 --directed --model 'edges + mutual' --theta 0,0 | rows | tail -1)" 13.86294361 1e-7
}

@test "the posteriors of grids are those of the table" {
    for problem in grid-paper:flip grid-patchy:none grid-gaps:none; do
        mrf-exact "$DATA/${problem%:*}.tsv" --noise "${problem#*:}" -o exact.tsv
        matches "${problem%:*}" "${problem#*:}" exact.tsv
    done
}

@test "threads do not change the rows" {
    printf 'from\tto\n1\t2\n2\t3\n1\t3\n3\t4\n' >ties.tsv
    for threads in 1 3; do
        mrf-exact ties.tsv ties.tsv --nodes 6 --model 'edges + gwesp(0.5)' --noise flip \
            --prior 'fidelity=fixed(2)' --threads "$threads" -o "$threads.tsv"
    done
    cmp 1.tsv 3.tsv
}

@test "a fit is reviewed first" {
    printf 'from\tto\n1\t2\n2\t3\n' >ties.tsv
    run --separate-stderr mrf-exact ties.tsv --nodes 4 --model 'edges + kstar(1)'
    [ "$status" -eq 0 ]
    # shellcheck disable=SC2154 # bats sets it
    [[ $stderr == *"warning: the terms are collinear: edges - 0.5 kstar1"* ]]
}

@test "what is out of reach is refused, with a sampler to use" {
    refused 1 mrf-exchange mrf-exact --size 100x100 --theta 0.3
    refused 1 mrf-exchange mrf-exact "$DATA/florentine-business.tsv" --nodes 16 --model 'edges + triangle'
    refused 1 mrf-exchange mrf-exact "$DATA/florentine-business.tsv" --nodes 16 --model edges --noise flip
    refused 1 '7 parameters' mrf-exact <(echo '0.1 0.5 0.9' && echo '0.2 0.4 1.3') --model 'potts(3)' --noise gaussian
    awk '!/^#/ { for (i = 1; i <= NF; i++) $i += i / 50 + NR / 1000; print }' "$DATA/grid-patchy.tsv" >grey.txt
    refused 1 hours mrf-exact grey.txt --model 'potts(3)' --noise gaussian --prior 'sd=fixed(1)'
}

@test "a bad theta is refused" {
    refused 2 'fidelity has no value' mrf-exact "$DATA/grid-paper.tsv" --noise flip --theta 0.3
    refused 1 overflows mrf-exact --size 3x3 --theta 1e308
}

@test "a prior with a pole keeps its mass at the pole" {
    # With every pixel unseen, the posterior is the prior.
    echo 'NA NA' >blank.txt
    mrf-exact blank.txt --as grid --model ising --prior 'gamma(0.002,2)' | mrf-summarize >summary
    near "$(cell coupling mean summary)" 0.001 0.00002
    near "$(cell coupling median summary)" 0 0.00001
    mrf-exact blank.txt --as grid --model ising --prior 'beta(1,0.01)' | mrf-summarize >summary
    near "$(cell coupling mean summary)" 0.990099 0.0001
    near "$(cell coupling median summary)" 1 0.0001
}
