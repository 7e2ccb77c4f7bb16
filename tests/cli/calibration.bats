#!/usr/bin/env bats
load common

uniformity() {
    awk -v highest=39 -f "$ROOT/pipelines/calibration/uniformity.awk" "$@"
}

@test "the test of ranks has the p-values of chi-squared, and tells flat from heaped" {
    # Bins of 20, but for one of 33 and one of 7: 16.9, where 16.92 is the 5% point.
    awk 'BEGIN { print "a"; for (i = 0; i < 200; i++) print (i % 40 < 4 && ++moved <= 13 ? 39 : i % 40) }' >flat.tsv
    awk 'BEGIN { print "a"; for (i = 0; i < 200; i++) print (i % 5 ? i % 40 : 0) }' >heaped.tsv
    uniformity flat.tsv heaped.tsv >table
    near "$(cell flat chi_squared table)" 16.9 0
    near "$(cell flat p_value table)" 0.05 0.001
    [ "$(cell flat uniform table) $(cell heaped uniform table)" = 'yes no' ]
    run -1 awk -f "$ROOT/pipelines/calibration/verdict.awk" table
    sed 's/^heaped/grid-biased/' table | awk -f "$ROOT/pipelines/calibration/verdict.awk"
    run -1 awk -f "$ROOT/pipelines/calibration/verdict.awk" <(sed 's/^flat/grid-biased/; /^heaped/d' table)
}

@test "a short calibration ranks each free parameter, and draws the ranks" {
    command -v gnuplot || skip "gnuplot is absent"
    make -s -C "$ROOT" BUILD="$BUILD" CALIBRATION="$PWD" CALIBRATION_CASES='reports-exchange potts-exchange' \
        CALIBRATION_BATCHES=2 CALIBRATION_BATCH=1 CALIBRATION_THINNING=1 "$PWD/uniformity.tsv" "$PWD/ranks.png"
    [ "$(head -1 potts-exchange.tsv)" = $'coupling\tmean.1\tsd.2' ]
    [ "$(grep -cE '^([0-3]?[0-9]\s?){4}$' reports-exchange.tsv)" -eq 2 ]
    [ "$(wc -l <uniformity.tsv)" -eq 8 ]
    [ -s ranks.png ]
}
