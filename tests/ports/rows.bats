#!/usr/bin/env bats
# The tools of OTHER_BUILD, run through EMULATOR, beside this machine's.
load ../cli/common

# same_rows TOOL ARGUMENT...
same_rows() {
    "$@" -o here.tsv
    $EMULATOR "$OTHER_BUILD/bin/$1" "${@:2}" -o there.tsv
    cmp here.tsv there.tsv
}

@test "a seed gives the same fields on both" {
    for sampler in gibbs swendsen-wang cftp; do
        same_rows mrf-sim --model ising --size 33x70 --noise flip --theta 0.4,1 --sampler "$sampler" --count 3 --seed 1
    done
    same_rows mrf-sim --model 'edges + gwesp(0.5)' --nodes 30 --theta -3,0.5 --count 3 --seed 1
}

@test "a fit there matches the exact posterior from here, through the binary encoding" {
    mrf-exact "$DATA/grid-patchy.tsv" -o exact.tsv
    $EMULATOR "$OTHER_BUILD/bin/mrf-exchange" "$DATA/grid-patchy.tsv" --ess 4000 --seed 1 -o fit.mrf
    mrf-summarize fit.mrf --against exact.tsv >summary
    near "$(cell coupling cdf_error summary)" 0 0.03
}
