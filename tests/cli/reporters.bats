#!/usr/bin/env bats
# Reports on their way in and out, and the summaries of many reporters.
load common
load draws

# Reporter k of 14 misses k ties in 20.
fourteen() {
    local k columns=('edges=normal()')
    for k in $(seq 14); do columns+=("false_positive.r$k=uniform() / 50"); done
    for k in $(seq 14); do columns+=("false_negative.r$k=$k / 20 + uniform() / 50"); done
    chains 2 600 "${columns[@]}"
}

# surveys FORM HEADINGS ROW...: a stream of networks on four nodes. A row ends in its network's number.
surveys() {
    printf '#mrf-stream 2 fields\n#network 4 directed\n%b\n#columns\n%s\n' "$1" "$2"
    printf '%s\n' "${@:3}" | awk '$NF != last { print "#field"; last = $NF } { print }'
    echo '#end'
}

@test "files become reporters, with their own gaps, and stand for their stems" {
    mkdir a b
    printf 'from,to,tie\nx,y,1\ny,z,NA\n' >a/ann.csv
    printf 'from,to\ny,z\n' | tee b/ann.csv | gzip >bob.csv.gz
    mrf-convert --scope all bob.csv.gz b/ann.csv a/ann.csv | rows | tr '\t' ' ' >got
    printf '%s\n' 'reporter from to tie' 'a/ann.csv y z NA' 'b/ann.csv y z 1' 'bob y z 1' 'a/ann.csv y x 1' |
        sort | diff - <(sort got)
    refused 1 "the reporter 'ann' is not a node" mrf-convert --scope own a/ann.csv bob.csv.gz
}

@test "--nodes, --missing and --barred carry the reports along" {
    printf 'reporter,from,to\nc,c,a\na,a,b\nb,a,b\n' >reports.csv
    printf 'name\nd\nc\nb\na\n' >nodes.csv
    printf 'from,to\na,c\n' >pair.csv
    mrf-convert reports.csv --nodes nodes.csv --missing pair.csv --absent d -o got.tsv
    grep -qx $'#values\tc\tb\ta' got.tsv
    rows got.tsv | tr '\t' ' ' | diff - <(printf '%s\n' 'reporter from to tie' 'b b a 1' 'a b a 1' 'NA c a NA')
    refused 1 'is barred' mrf-convert reports.csv --scope own --barred pair.csv
}

@test "a terminal folds a large family, and a pipe lists it" {
    fourteen >fit.tsv
    [ "$(mrf-summarize fit.tsv --check | wc -l)" -eq 30 ]
    [ "$(mrf-summarize fit.tsv --variables false_negative,edges | cut -f 1 | sed -n '2p;$p' | xargs)" = 'false_negative.r1 edges' ]
    command -v script >/dev/null || skip 'script is not installed'
    script -qec 'mrf-summarize fit.tsv' /dev/null </dev/null >seen
    grep -E '^false_negative\.\* \(14\) +0\.06 to 0\.71 ' seen
    [ "$(wc -l <seen)" -eq 5 ]
}

@test "reporters are ranked, and drawn" {
    fourteen >fit.tsv
    mrf-summarize --reporters fit.tsv -o table.tsv
    [ "$(cut -f 1 table.tsv | xargs)" = "reporter $(seq -f 'r%g' 14 | xargs)" ]
    near "$(cell r4 informedness table.tsv)" 0.78 0.002
    near "$(cell r4 fn_q95 table.tsv)" 0.219 0.001
    chains 1 9 'edges=normal()' >plain.tsv
    refused 1 "no reporters' rates" mrf-summarize --reporters plain.tsv
    command -v gnuplot >/dev/null || skip 'gnuplot is not installed'
    mrf-plot fit.tsv --picture reporters -o who.svg
    grep -q r14 who.svg
    mrf-plot fit.tsv -o fit.svg 2>said
    grep -q 'leaving out the 28 variables' said
}

@test "the sampler's notes on modes fail the check, and those on the prior do not" {
    chains 2 600 'edges=normal()' >fit.tsv
    noted prior_decides=mutual <fit.tsv | mrf-summarize --check 2>said
    grep -q 'the prior, more than the data, decides mutual' said
    noted 'modes=the chains are in 2 modes' <fit.tsv >modes.tsv
    refused 3 'the chains are in 2 modes' mrf-summarize --check modes.tsv
}

@test "reports are checked against the survey that the simulations record" {
    surveys '#survey reporters 3 own\n#values 1 2 4\n#asked 1 2 4' 'reporter from to tie field' \
        '1 1 2 1 1' '1 1 3 1 2' '4 4 1 1 2' '1 4 1 1 2' | tr ' ' '\t' >sims.tsv
    printf 'reporter,from,to\n2,1,2\n2,2,1\n1,1,2\n2,2,3\n' >reports.csv
    mrf-summarize sims.tsv --against reports.csv | grep -E '^(name|survey)' | cut -f 2-4 | xargs >got
    [ "$(cat got)" = '1 1 1.5 2 3 0 4 0 0.5 1 2 1 2 1 0.5 total 4 2 by_an_end 4 2 both_ends 1 0.5 both_directions 1 0' ]
    echo 3,2,3 >>reports.csv
    refused 1 "a reporter '3' whom the fit lacks" mrf-summarize sims.tsv --against reports.csv
}

@test "between semicolons, a point that may mark thousands is not passed over" {
    printf 'from;to;count;trials\nAnn;Bob;2;5\nAnn;Cy;1;1.200\n' >seen.csv
    mrf-convert seen.csv 2>&1 | grep -q "'1.200' is taken for a decimal mark"
    mrf-convert seen.csv --decimal comma | grep -q 'Cy.1.1200'
}

@test "the predictive check takes counts too" {
    surveys '#survey counts' 'from to count field' '1 2 1 1' '2 1 3 2' | tr ' ' '\t' >sims.tsv
    printf 'from,to\n1,2\n1,2\n3,4\n' >seen.csv
    mrf-summarize sims.tsv --against seen.csv | grep -E '^(count|survey)' | cut -f 2-4 | xargs >got
    [ "$(cat got)" = '1 1 0.5 2 1 0 3 0 0.5 total 3 2 sum_of_squares 5 5 greatest 2 2' ]
}

@test "the manual's example errs far less than the union, the intersection and the majority" {
    sed -n '/^\.Sh EXAMPLES/,/^\.Ss Who/p' "$ROOT/man/mrf-reports.7" | sed 's/\\e$/\\/' |
        awk 'going || /^\$ / { going = /\\$/; sub(/^\$ /, ""); if (!/^mrf-plot/) print }' >script
    bash -eo pipefail script | grep -xE '[0-9]+ [0-9]+' | awk '{ print $1 + $2 }' | xargs >errors
    read -r posterior rules <errors
    [ "$posterior" -le 2 ]
    [ "$rules" = '249 44 37' ]
}

@test "a fit remembers who was asked, in parts too" {
    printf 'reporter,from,to\na,a,b\nc,b,c\nc,c,d\nd,c,d\n' >reports.csv
    for chain in 1 2; do
        mrf-exchange reports.csv --model edges --noise reporters --absent b --draws 50 --seed 1 \
            --chains 1 --first-chain $chain -o $chain.mrf
    done
    mrf-convert 1.mrf 2.mrf | mrf-sim --like reports.csv --count 30 --seed 1 -o sims.tsv
    [ "$(mrf-summarize sims.tsv --against reports.csv | grep ^named | cut -f 2,3 | xargs)" = 'a 1 c 2 d 1' ]
}

@test "CSV keeps the tallies, and other formats say that they do not" {
    mrf-convert "$DATA/streams/trials-2.mrf" -o trials.csv
    mrf-convert trials.csv | cmp - "$DATA/streams/trials-2.tsv"
    mrf-convert "$DATA/streams/reports-2.mrf" -o reports.csv 2>said
    grep -q 'nodes were not asked' said
    mrf-convert reports.csv --scope own --absent Bob | cmp - "$DATA/streams/reports-2.tsv"
    printf 'reporter,from,to\n=x,a,b\nmute,,\n,c,\n' | mrf-convert --scope all -o all.tsv
    mrf-convert all.tsv -o all.csv
    mrf-convert all.csv | cmp - all.tsv
    mrf-convert all.tsv -o all.net 2>said
    grep -q union said
}
