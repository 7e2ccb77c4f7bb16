#!/usr/bin/env bats
# mrf-summarize on fields.
# shellcheck disable=SC2154 # bats sets stderr
load common

# stream LINE...: of fields, with spaces for tabs.
stream() {
    printf '%s\n' '#mrf-stream 1 fields' "$@" '#end' | tr ' ' '\t'
}

# holds 'WORD...' COMMAND...: its rows are those words.
holds() {
    "${@:2}" >out
    cat out
    [ "$(rows out | xargs)" = "$1" ]
}

# Of a, b, c and d: three paths, and a triangle.
networks() {
    stream '#note model edges' '#network 4 undirected' '#names a b c d' '#columns' 'from to tie field' \
        '#field' 'a b 1 1' 'b c 1 1' '#field' 'a b 1 2' 'b c 1 2' 'c d 1 2' \
        '#field' 'a b 1 3' '#field' 'a b 1 4' 'a c 1 4' 'b c 1 4'
}

@test "two-state grids give P(x = +1), by their weights" {
    stream '#grid 1 3 free 4' '#columns .log_weight' '#field 0' '1 -1 -1' '#field 0' '1 1 -1' \
        '#field -Inf' '-1 1 1' >grids.tsv
    holds '1 0.5 0' mrf-summarize grids.tsv
    holds '1 0 -1' mrf-summarize grids.tsv --map mean
    holds '0 0.5 1' mrf-summarize grids.tsv --map=-1
}

@test "more labels give the most probable, or a map of each" {
    stream '#note model potts(4)' '#grid 1 2 free 4' '#columns' '#field' '1 3' '#field' '2 3' \
        '#field' '2 1' '#field' '2 3' >grids.tsv
    holds '2 3' mrf-summarize grids.tsv
    holds '0.25 0.25 0.75 0 0 0.75 0 0' mrf-summarize grids.tsv --map all
    refused 2 'from 1 to 4' mrf-summarize grids.tsv --map 5
}

@test "grey levels give their mean, where they were seen" {
    stream '#grid 1 3 free 4' '#columns' '#field' '0.5 NA NA' '#field' '1 4 NA' >grids.tsv
    holds '0.75 4 NA' mrf-summarize grids.tsv
    refused 1 'grey levels' mrf-summarize grids.tsv --map mode
}

@test "one heavy field among many fails the check" {
    stream '#grid 1 2 free 4' '#columns .log_weight' '#field 0' '1 1' '#field 0' '1 -1' \
        '#field 9' '-1 1' >grids.tsv
    run -3 --separate-stderr mrf-summarize grids.tsv --check
    [[ $stderr == *'a few weights dominate'* ]]
}

@test "networks give each tie's probability, by the nodes' names" {
    networks >networks.tsv
    holds 'from to probability a b 1 a c 0.25 b c 0.75 c d 0.25' mrf-summarize networks.tsv
}

@test "--model gives a row of statistics for each field" {
    networks >networks.tsv
    holds 'edges triangle 2 0 3 0 1 0 3 1' mrf-summarize networks.tsv --model 'edges + triangle'
    holds 'edges kstar2 15 36' mrf-summarize "$DATA/florentine-business.tsv" --model 'edges + kstar(2)'
    printf '1 1 1\n1 -1 1\n' >grid.txt
    holds 'coupling field 1 4' mrf-summarize grid.txt --model 'ising + field'
    refused 1 'grid-gaps.tsv' mrf-summarize "$DATA/grid-gaps.tsv" --model ising
}

# figures MEASURE VALUE: the observed figure, the simulations' mean, and the p-value.
figures() {
    awk -v measure="$1" -v value="$2" '$1 == measure && $2 == value { print $3, $4, $11 }' fit.tsv
}

@test "goodness of fit matches nodes by name, and counts isolates that the data does not list" {
    networks >networks.tsv
    printf 'from\tto\nd\tb\nb\ta\n' >data.tsv
    run -0 --separate-stderr mrf-summarize networks.tsv --against data.tsv -o fit.tsv
    [[ $stderr == *'4 simulated fields are too few'* ]]
    [ "$(figures degree 0)" = '1 1 1' ]
    [ "$(figures shared_partners 1)" = '0 0.75 1' ]
    [ "$(figures distance 3)" = '0 0.25 1' ]
    [ "$(figures distance Inf)" = '3 2.75 1' ]
    [ "$(figures model edges)" = '2 2.25 1' ]
    printf 'from\tto\nd\tb\nb\tz\n' >data.tsv
    refused 1 "node 'z'" mrf-summarize networks.tsv --against data.tsv
}

@test "goodness of fit leaves the data's gaps out of every field" {
    networks >networks.tsv
    printf 'from\tto\ttie\na\tb\tNA\na\tc\t1\na\td\t1\nb\tc\t1\nb\td\t1\n' >data.tsv
    mrf-summarize networks.tsv --against data.tsv -o fit.tsv
    [ "$(figures model edges)" = '4 1.25 0' ]
}

@test "goodness of fit tells the true model from one without closure, though ties are missing" {
    local seen=("$ROOT/data/ties.csv" --absent 'Ada,Lars')
    misfits() {
        mrf-sim "$1" --model "$2" --like "${seen[@]}" --nodes "$ROOT/data/people.csv" --count 400 --seed 1 |
            mrf-summarize --against "${seen[@]}" |
            awk '$1 == "shared_partners" { found += $11 < 0.01 } END { print found }'
    }
    printf 'edges\tnodematch.office\tgwesp.fixed.0.5\n-3.8\t1.4\t0.7\n' >true.tsv
    printf 'edges\n-2.13\n' >plain.tsv
    [ "$(misfits true.tsv 'edges + nodematch(office) + gwesp(0.5)')" -eq 0 ]
    [ "$(misfits plain.tsv edges)" -gt 0 ]
}
