#!/usr/bin/env bats
load common
load files

# part FIRST CHAINS [SEED [CLOSING]]: those chains of a made-up fit.
part() {
    printf '#mrf-stream\t1\tdraws\n#note\tseed\t%s\n#note\tchains\t%s\n#note\tfirst_chain\t%s\n' "${3:-7}" "$2" "$1"
    printf '#grid\t3\t3\tfree\t4\n.chain\t.iteration\tcoupling\n'
    for iteration in 1 2 3; do
        for ((chain = $1; chain < $1 + $2; chain++)); do
            printf '%s\t%s\t0.%s%s\n' "$chain" "$iteration" "$chain" "$iteration"
        done
    done
    printf '%b#end\n' "${4:-}"
}

@test "parts in any order and encoding merge into the stream of the whole" {
    part 1 2 >a.tsv
    part 3 1 | mrf-convert -o b.mrf
    part 4 2 | gzip >c.tsv.gz
    mrf-convert c.tsv.gz a.tsv b.mrf | cmp - <(part 1 5)
}

@test "a missing or repeated chain is named" {
    part 1 2 >a.tsv
    part 2 1 >b.tsv
    part 4 1 >d.tsv
    part 7 1 >g.tsv
    refused 1 'chain 3 is missing' mrf-convert a.tsv d.tsv
    refused 1 'chain 1 is missing' mrf-convert b.tsv d.tsv
    refused 1 'chains 3 to 6 are missing' mrf-convert a.tsv g.tsv
    refused 1 'b.tsv: chain 2 is repeated, as a.tsv' mrf-convert a.tsv b.tsv
    refused 1 'chain 1 is repeated' mrf-convert a.tsv a.tsv
}

@test "--chains and --first-chain say what the whole should be" {
    part 3 1 >c.tsv
    part 4 1 >d.tsv
    mrf-convert c.tsv d.tsv --first-chain 3 --chains 2 | cmp - <(part 3 2)
    refused 1 'chain 5 is missing' mrf-convert c.tsv d.tsv --first-chain 3 --chains 3
    refused 1 'chain 4 is no part' mrf-convert c.tsv d.tsv --first-chain 3 --chains 1
}

@test "parts of different fits are refused" {
    part 1 1 >a.tsv
    part 2 1 8 >b.tsv
    refused 1 'different fit from a.tsv: its seed is 8, not 7' mrf-convert a.tsv b.tsv
    part 2 1 | sed 's/coupling/field/' >b.tsv
    refused 1 'columns differ' mrf-convert a.tsv b.tsv
    part 2 1 | sed 's/free/periodic/' >b.tsv
    refused 1 'geometry' mrf-convert a.tsv b.tsv
    part 2 1 | sed '2i #note\tbridges\t4' >b.tsv
    refused 1 'its bridges is 4, not unset' mrf-convert a.tsv b.tsv
    part 2 1 | rows >b.tsv
    refused 1 "not a stream of a fit's chains" mrf-convert a.tsv b.tsv
}

@test "a part that is cut short or holds another's rows leaves no output" {
    part 1 1 >a.tsv
    part 2 1 | head -n -2 >b.tsv
    refused 1 'cut short' mrf-convert a.tsv b.tsv -o all.tsv
    part 2 1 | sed 's/^2\t3/1\t3/' >c.tsv
    refused 1 'not among its chains' mrf-convert a.tsv c.tsv -o all.tsv
    [ ! -e all.tsv ]
    run mrf-convert a.tsv b.tsv --partial -o all.tsv
    [[ $output == *'b.tsv ends before the other parts'* ]]
    is "$(fact rows all.tsv)" 5
}

@test "the whole keeps the worst of what its parts found" {
    part 1 1 7 '#note\taux_check\tpassed\n#note\tlog_phi_variance\t4.5\n#note\tlog_evidence\t-3\n' >a.tsv
    part 2 1 7 '#note\taux_check\tfailed: slow\n#note\tlog_phi_variance\t1\n#note\tlog_evidence\t-4\n' >b.tsv
    mrf-convert a.tsv b.tsv -o all.tsv
    is "$(fact note.aux_check all.tsv)" 'failed: slow'
    is "$(fact note.log_phi_variance all.tsv)" 4.5
    near "$(fact note.log_evidence all.tsv)" -3.5 0
}

@test "a fit's parts merge into the fit as one machine runs it, hidden fields too" {
    put ties.txt '0 1 0\n1 0 NA\n0 NA 0\n'
    local fit=(mrf-exchange ties.txt --model edges --seed 3 --draws 20 --warmup 20)
    "${fit[@]}" --chains 3 --latent hidden.tsv -o whole.tsv
    "${fit[@]}" --chains 2 --latent hidden-1.mrf -o part-1.mrf
    "${fit[@]}" --chains 1 --first-chain 3 --latent hidden-3.tsv -o part-3.tsv
    mrf-convert part-3.tsv part-1.mrf | rows | cmp - <(rows whole.tsv)
    mrf-convert hidden-3.tsv hidden-1.mrf | grep -v '^#note' | cmp - <(grep -v '^#note' hidden.tsv)
}
