#!/usr/bin/env bats
# Curved terms, two modes, offsets and constraints, from files to posteriors.
load common

statistics() {
    mrf-summarize "$@" | rows | tail -n 1 | tr '\t' ' '
}

# matches LOG_EVIDENCE OPTION...: the figure is from an enumeration outside this project.
matches() {
    local options=("${@:2}" --prior 'normal(0,1)')
    mrf-exact "${options[@]}" -o exact.tsv
    near "$(awk '$2 == "log_evidence" { print $3 }' exact.tsv)" "$1" 0.003
    mrf-exchange "${options[@]}" --ess 1000 --seed 1 | mrf-summarize --check >fit.tsv
    mrf-summarize exact.tsv >truth.tsv
    near "$(cell edges mean fit.tsv)" "$(cell edges mean truth.tsv)" 0.12
}

NOISY=(--noise flip --prior 'fidelity=fixed(1.0986123)')

clubs() {
    printf '%s\t%s\n' from to a w a x a y b w c x c z >ties.tsv
    printf '%s\t%s\n' name mode w 2 a 1 b 1 x 2 c 1 d 1 y 2 z 2 >nodes.tsv
}

@test "a curved model matches enumeration, with and without noise" {
    printf '%s\t%s\n' from to a b a c b c c d b d e f >ties.tsv
    matches -11.905 ties.tsv --model 'edges + gwesp'
    matches -11.262 ties.tsv --model 'edges + gwesp' "${NOISY[@]}"
    [ -n "$(cell gwesp.decay mean fit.tsv)" ]
}

@test "a two-mode model matches enumeration, with and without noise" {
    clubs
    matches -12.093 ties.tsv --nodes nodes.tsv --model 'edges + b1star(2)'
    matches -11.642 ties.tsv --nodes nodes.tsv --model 'edges + b1star(2)' "${NOISY[@]}"
}

@test "a model with bounded degrees matches enumeration, with and without noise" {
    printf '%s\t%s\n' from to a b b a a c c d d c b c >ties.tsv
    local model=(ties.tsv --directed --model 'edges + mutual' --constraints 'bd(maxout=2)')
    matches -8.211 "${model[@]}"
    matches -8.162 "${model[@]}" "${NOISY[@]}"
}

@test "two modes are read alike from every layout, and survive conversion" {
    clubs
    printf '%s\n' ,w,x,y,z a,1,1,1,0 b,1,0,0,0 c,0,1,0,1 d,0,0,0,0 >matrix.csv
    local model=(--model 'edges + b1star(2) + b2star(2) + b1degree(0)') file
    [ "$(statistics ties.tsv --nodes nodes.tsv "${model[@]}")" = '6 4 2 1' ]
    [ "$(statistics matrix.csv "${model[@]}")" = '6 4 2 1' ]
    for file in copy.net copy.graphml copy.mrf copy.tsv; do
        mrf-convert ties.tsv --nodes nodes.tsv --bipartite -o "$file"
        [ "$(statistics "$file" "${model[@]}")" = '6 4 2 1' ]
    done
}

@test "a tie within a mode is refused by its ends" {
    clubs
    printf 'a\tb\n' >>ties.tsv
    refused 1 "'a'" mrf-summarize ties.tsv --nodes nodes.tsv --model 'b1star(2)'
}

@test "goodness of fit measures each mode apart" {
    clubs
    mrf-sim --nodes nodes.tsv --bipartite --model edges --theta 20 --count 5 --seed 1 |
        mrf-summarize --against ties.tsv --nodes nodes.tsv --bipartite >gof.tsv
    [ "$(awk '$1 == "b1_degree" && $2 == 4 { print $3, $4 }' gof.tsv)" = '0 4' ]
    [ "$(awk '$1 == "model" { print $3, $4 }' gof.tsv)" = '6 16' ]
}

@test "data that break a constraint are refused by the nodes' names" {
    printf '%s\t%s\n' from to Ann Bob Ann Cy Ann Di Bob Cy >ties.tsv
    refused 1 "'Ann' has 3 ties (at most 2)" mrf-exchange ties.tsv --model edges --constraints 'bd(maxout=2)'
}

@test "simulations from a fit keep its degrees" {
    mrf-sim --model edges --nodes 30 --theta -1 --seed 1 -o ties.tsv
    mrf-exchange ties.tsv --model triangle --constraints degrees --draws 20 --seed 1 -o fit.tsv
    mrf-sim fit.tsv --like ties.tsv --count 1 --seed 1 -o new.tsv
    [ "$(statistics new.tsv --model 'kstar(1:3)')" = "$(statistics ties.tsv --model 'kstar(1:3)')" ]
    [ "$(rows new.tsv)" != "$(rows ties.tsv)" ]
}

@test "an offset of -Inf forbids its ties, and the fit passes its check" {
    printf '%s\t%s\n' from to a b b c d e >ties.tsv
    printf '%s\t%s\n' name team a 1 b 1 c 1 d 2 e 2 f 2 >nodes.tsv
    local network=(ties.tsv --nodes nodes.tsv)
    mrf-exchange "${network[@]}" --model 'edges + offset(absdiff(team))' --offset-coef -Inf \
        --ess 1000 --seed 1 | mrf-summarize --check >fit.tsv
    [ "$(cell 'offset(absdiff.team)' median fit.tsv)" = -Inf ]
    mrf-exact "${network[@]}" --model edges --constraints 'blockdiag(team)' | mrf-summarize >blocks.tsv
    # Half of the six dyads that are left are ties.
    near "$(cell edges mean blocks.tsv)" 0 0.001
    near "$(cell edges mean fit.tsv)" 0 0.12
}

@test "a constraint on the data's ties is refused under a noise" {
    printf '%s\t%s\n' from to a b b c d e >ties.tsv
    refused 2 "a noise leaves unknown" mrf-exchange ties.tsv --model triangle --constraints edges --noise flip
}

@test "each call in the table of ergm's statistics gives its names and values" {
    needs_samples ergm
    local table=$SAMPLES/ergm/statistics.tsv network call options
    while IFS=$'\t' read -r network call; do
        options=(--nodes "$SAMPLES/data/$network.nodes.tsv" --model "$call")
        case $network in
        samplike | faux.desert.high) options+=(--directed) ;;
        davis | clubs) options+=(--bipartite) ;;
        esac
        mrf-summarize "$SAMPLES/data/$network.edges.tsv" "${options[@]}" | rows | tr -d '"' >found
        grep -F "$network"$'\t'"$call"$'\t' "$table" | cut -f 3,4 | tr -d '"' >wanted
        diff <(head -1 found | tr '\t' '\n') <(cut -f 1 wanted)
        tail -1 found | tr '\t' '\n' | paste - wanted |
            awk -F '\t' '($1 - $3) ^ 2 > 1e-16 * (1 + $3 ^ 2) { print; wrong = 1 } END { exit wrong }'
    done < <(tail -n +2 "$table" | cut -f 1,2 | uniq)
}

@test "edgecov takes columns of one file, and only the rest are said to be ignored" {
    printf '%s\t%s\n' from to a b b c >ties.tsv
    printf '%s\n' from,to,km,years,cost a,b,3,1,9 a,c,5,2,8 >pairs.csv
    [ "$(statistics ties.tsv --covariate x=pairs.csv --model 'edgecov(x, km) + edgecov(x, years)' 2>said)" = '3 1' ]
    [ "$(sed 's/.*: //' said | sort -u)" = cost ]
}
