#!/usr/bin/env bats
# mrf-summarize on draws.
# shellcheck disable=SC2154 # bats sets stderr
load common
load draws

# untrusted TEXT: draws.tsv gets that warning, and fails --check for that reason.
untrusted() {
    run -0 --separate-stderr mrf-summarize draws.tsv
    [[ $stderr == *"warning: "*"$1"* ]]
    run -3 --separate-stderr mrf-summarize draws.tsv --check
    [[ $stderr == *"check failed: "*"$1"* && ${lines[0]} == variable* ]]
}

trusted() {
    run -0 --separate-stderr mrf-summarize draws.tsv --check
    [ -z "$stderr" ]
}

@test "the table is that of R's posterior package, which reads our streams" {
    Rscript -e 'library(posterior)' 2>/dev/null || skip "R's posterior package is not installed"
    local kinds=('free=normal()' 'slow=0.99*x+normal()' 'antithetic=-0.7*x+normal()'
        'cauchy=normal()/normal()' 'stat.count=int(0.5*x+4*uniform())' 'apart=c+normal()'
        'sticky=(uniform()<0.2?normal():x)' 'fixed=2' 'tiny=1e-6*normal()') files=()
    for shape in 4x1000 3x333 1x500 2x13; do
        chains "${shape%x*}" "${shape#*x}" "${kinds[@]}" | mrf-convert -o "$shape.tsv"
        mrf-summarize "$shape.tsv" -o "$shape.summary.tsv" 2>/dev/null
        files+=("$shape.tsv" "$shape.summary.tsv")
    done
    Rscript "$BATS_TEST_DIRNAME/posterior.R" "${files[@]}"
}

@test "the table has the documented columns, and a sampler's own rows only on request" {
    chains 4 500 'a=3+2*normal()' 'stat.s=normal()' 'accepted__=(i%4==0)' >draws.tsv
    trusted
    [ "${lines[0]}" = $'variable\tmean\tsd\tq5\tmedian\tq95\tmcse_mean\tess_bulk\tess_tail\trhat' ]
    [ "$(cut -f 1 <<<"$output" | xargs)" = 'variable a stat.s' ]
    near "$(cell a mean <<<"$output")" 3 0.18
    near "$(cell a sd <<<"$output")" 2 0.13
    near "$(mrf-summarize draws.tsv --variables accepted__,a | cell accepted__ mean)" 0.25 1e-9
    refused 2 "no variable 'b'; choose from" mrf-summarize draws.tsv --variables a,b
}

@test "the encoding, the rows' order and the threads change nothing" {
    chains 3 400 'a=0.5*x+normal()' 'b=normal()' >draws.tsv
    mrf-summarize draws.tsv --threads 1 >wanted
    mrf-convert draws.tsv --binary | mrf-summarize --threads 3 | cmp - wanted
    { head -1 draws.tsv && tail -n +2 draws.tsv | sort -k 3; } | mrf-summarize | cmp - wanted
}

@test "chains that disagree in place or in scale fail the check" {
    chains 4 1000 'a=normal()' 'b=0.3*c+normal()' >draws.tsv
    untrusted 'R-hat is high for b ('
    chains 4 1000 'a=c*normal()' >draws.tsv
    untrusted 'R-hat is high for a ('
}

@test "a low ESS fails the check" {
    chains 4 50 'a=normal()' >draws.tsv
    untrusted '(ESS) is below 400 for a'
    chains 1 1 'a=1.5' >draws.tsv
    untrusted 'too few draws'
}

@test "chains that never move are called stuck, and get no ESS" {
    chains 4 500 'a=c/10' >draws.tsv
    untrusted 'stuck'
    [ "$(cell a ess_bulk <<<"$output") $(cell a ess_tail <<<"$output")" = 'NA NA' ]
    chains 4 500 'a=0.5' 'b=normal()' | noted 'prior.a=uniform(0,1)' >draws.tsv
    untrusted 'stuck'
    chains 4 500 'a=(c==3&&i>200?x:normal())' >draws.tsv
    untrusted 'a (chain 3, for 301 of 500 draws)'
}

@test "a fixed parameter is not stuck" {
    chains 4 500 'a=0.5' 'b=normal()' 'stat.s=7' | noted 'prior.a=fixed(0.5)' >draws.tsv
    trusted
}

@test "the sampler's own verdicts decide the check" {
    chains 4 500 'a=normal()' >table.tsv
    noted aux_check=passed log_phi_variance=1.2 <table.tsv >draws.tsv
    trusted
    noted 'aux_check=failed: raise --aux-sweeps' <table.tsv >draws.tsv
    untrusted 'auxiliary draws failed: raise --aux-sweeps'
    noted log_phi_variance=7.5 <table.tsv >draws.tsv
    untrusted 'variance 7.5'
}

@test "a pile at the bound of a default prior is a warning only" {
    chains 4 500 'a=3-uniform()^2' >table.tsv
    noted 'prior.a=uniform(0,3) default' <table.tsv >draws.tsv
    run -0 --separate-stderr mrf-summarize draws.tsv --check
    [[ $stderr == *'warning: the posterior piles up'*'a (at 3)'* ]]
    noted 'prior.a=uniform(0,3)' <table.tsv >draws.tsv
    trusted
    chains 4 500 'a=1.5+0.2*normal()' | noted 'prior.a=uniform(0,3) default' >draws.tsv
    trusted
}

@test "gaps and runs pasted together fail the check" {
    chains 4 500 'a=normal()' >table.tsv
    sed '9s/[^\t]*$/NA/' table.tsv >draws.tsv
    untrusted 'NA or infinite values of a'
    { cat table.tsv && tail -n +2 table.tsv; } >draws.tsv
    untrusted 'iteration 1 twice'
}

@test "weights are used, and a few heavy ones fail the check" {
    # A standard normal that is weighted by exp(k a) is normal about k, and keeps exp(-k^2) of its size.
    tilted() { awk -v k="$1" '{ print $0 "\t" (NR == 1 ? ".log_weight" : 1000 + k * $3) }' OFMT=%.12g CONVFMT=%.12g; }
    chains 1 8000 'a=normal()' | tilted 0.7 >draws.tsv
    trusted
    near "$(cell a mean <<<"$output")" 0.7 0.07
    near "$(cell a median <<<"$output")" 0.7 0.08
    near "$(cell a ess_bulk <<<"$output")" 4901 400
    chains 1 8000 'a=normal()' | tilted 4 >draws.tsv
    untrusted 'the weights leave too few draws'
}

@test "copies of a particle count once, and the tolerance and the evidence are shown" {
    chains 1 2000 'a=int((i-1)/20)/7' | noted method=abc-smc tolerance=2 log_evidence=-51.25 >draws.tsv
    untrusted 'raise --particles'
    near "$(cell a ess_bulk <<<"$output")" 100 1e-6
    [[ $output == *$'\n# log_evidence\t-51.25\n# tolerance\t2' ]]
}

@test "--against gives the error of the CDF, from quantiles or from draws" {
    chains 1 1000 'a=i/1000' 'b=i' >draws.tsv
    chains 1 1000 'a=i/1000+0.1005' >shifted.tsv
    printf 'parameter\tq5\tq25\tq50\tq75\tq95\na\t0.05\t0.25\t0.52\t0.75\t0.95\n' >quantiles.tsv
    run -0 --separate-stderr mrf-summarize draws.tsv --against quantiles.tsv
    near "$(cell a cdf_error <<<"$output")" 0.02 1e-9
    [ "$(cell b cdf_error <<<"$output")" = NA ]
    near "$(mrf-summarize draws.tsv --against shifted.tsv | cell a cdf_error)" 0.1 1e-9
    sed -i 's/^a/c/' quantiles.tsv
    refused 1 'no variable in common' mrf-summarize draws.tsv --against quantiles.tsv
    refused 1 'coupling twice' mrf-summarize draws.tsv --against "$DATA/grid-posteriors.tsv"
}

@test "several files get a column of labels, which stay text in CSV" {
    chains 4 200 'a=normal()' | tee one.tsv >two.tsv
    [ "$(mrf-summarize one.tsv two.tsv | cut -f 1,2 | xargs)" = 'input variable one a two a' ]
    mrf-summarize one.tsv two.tsv --label '=1+1' --label 'x, "y"' -o table.csv
    grep -q "^\"\?'=1+1\"\?,a," table.csv
    grep -q '^"x, ""y""",a,' table.csv
    refused 2 'a --label for each' mrf-summarize one.tsv two.tsv --label x
}

@test "bad input gets one line, and leaves no file" {
    chains 2 20 'a=normal()' | noted seed=1 >draws.tsv
    refused 1 'empty' mrf-summarize /dev/null
    head -20 draws.tsv >cut.tsv
    refused 1 'cut short' mrf-summarize cut.tsv -o out.tsv
    [ ! -e out.tsv ]
    mrf-summarize cut.tsv --partial
    printf '.chain\ta\n1\t2\n1\tx\n' >word.tsv
    refused 1 'word.tsv:3' mrf-summarize word.tsv
    printf '.chain\ta\n' | noted >bare.tsv
    refused 1 'no rows' mrf-summarize bare.tsv
    printf 'a\t.log_weight\n1\tNA\n2\t0\n' >weights.tsv
    refused 1 '.log_weight is NA' mrf-summarize weights.tsv
    chains 1 5 'a=i' | noted checkpoint=1 >saved
    refused 1 'is a checkpoint' mrf-summarize saved
    refused 2 'mrf-plot' mrf-summarize draws.tsv -o out.png
    refused 2 'holds no grids' mrf-summarize draws.tsv --map mode
    mrf-summarize draws.tsv -o summary.tsv
    refused 1 'a summary already' mrf-summarize summary.tsv
}

@test "the options that read the data leave its simulations alone" {
    printf '0 255 255\n0 0 255\n255 0 255\n' >grey.tsv
    mrf-sim --like grey.tsv --as grid --threshold 128 --theta 0 --count 200 --seed 1 -o sims.tsv
    mrf-summarize sims.tsv --against grey.tsv --threshold 128 | grep ^image | cut -f 2- >gof.tsv
    near "$(awk '$1 == "mean" { print $3 }' gof.tsv)" 0 0.1
    printf 'a,b,c,d\nx,y,1,0\ny,z,0,1\n' >ties.csv
    mrf-sim --like ties.csv --ends a,b --values c --model edges --theta 0 --count 20 --seed 1 |
        mrf-summarize --against ties.csv --ends a,b --values c | grep -q $'^model\tedges\t1\t'
}
