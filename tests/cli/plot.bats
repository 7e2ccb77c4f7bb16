#!/usr/bin/env bats
# mrf-plot. What a picture holds is read from its SVG.
# shellcheck disable=SC2016,SC2154 # the quoted commands must not run; bats sets stderr
load common
load draws

setup() {
    command -v gnuplot >/dev/null || skip 'gnuplot is not installed'
    cd "$BATS_TEST_TMPDIR" || return
}

# drawn ARGUMENT...: draws p.svg, and lists its texts in the file `texts`.
drawn() {
    mrf-plot "$@" -o p.svg
    sed -n 's|.*<text[^>]*>\(.*\)</text>.*|\1|p' p.svg | sed 's|</\?tspan[^>]*>||g' | tee texts
}

shows() {
    for text; do
        grep -qxF -- "$text" texts || { echo "no text '$text'" && return 1; }
    done
}

@test "the ending chooses the format, and a picture is the same each time" {
    for ending in png pdf svg; do mrf-plot "$DATA/grid-gaps.tsv" -o "p.$ending"; done
    [ "$(head -c 4 p.png | tail -c 3) $(head -c 4 p.pdf) $(head -c 5 p.svg)" = 'PNG %PDF <?xml' ]
    mrf-plot -o again.png <"$DATA/grid-gaps.tsv"
    cmp p.png again.png
}

@test "a grid gets a key to its labels and gaps, and several get a scale of probability" {
    drawn "$DATA/grid-gaps.tsv"
    shows row column +1 'no value'
    printf '%s\n' '#mrf-stream 1 fields' '#grid 1 2 free 4' '#columns' '#field' '1 -1' '#field' '1 1' '#end' |
        tr ' ' '\t' | drawn
    shows 'P(x = +1)'
}

@test "a network names its nodes, isolates too, and is coloured by an attribute" {
    printf 'from,to\nAda,Bo\nBo,Cy\n' >ties.csv
    printf 'name,team\nAda,red\nBo,red\nCy,blue\nDee,blue\n' >people.csv
    drawn ties.csv --nodes people.csv --colour-by team
    shows Ada Bo Cy Dee 'team blue' 'team red'
    refused 2 "no attribute 'age'" mrf-plot ties.csv --nodes people.csv --colour-by age -o p.svg
    printf 'from\tto\tprobability\nAda\tBo\t0.9\nBo\tCy\t0.2\n' | drawn
    shows Ada 'P(tie) = 0.5'
    printf 'from\tto\ttie\nAda\tBo\t1\nBo\tCy\tNA\n' | mrf-plot -o p.svg 2>&1 | grep 'drawn as no tie: 1'
}

@test "chains get densities and traces of what varies, and a population gets pairs" {
    chains 2 200 'alpha=normal()' 'beta=uniform()' 'still=1' 'accepted__=i%2' >draws.tsv
    drawn draws.tsv
    shows alpha beta density iteration 'chain 2'
    run -1 grep -e still -e accepted texts
    chains 1 200 'alpha=normal()' 'beta=uniform()' | noted method=abc-smc | drawn
    shows alpha beta
    run -1 grep iteration texts
}

@test "an axis follows the weights" {
    chains 1 400 'a=(i%2?1000:0)+uniform()' '.log_weight=(i%2?-99:0)' | drawn --picture density
    shows 0.2 0.8
    run -1 grep -x 1000 texts
}

@test "draws are overlaid on an exact posterior, in lettered panels" {
    printf '1 1 -1\n1 -1 -1\n' | mrf-exact --model ising --noise flip -o exact.tsv
    chains 1 100 'coupling=uniform()' 'fidelity=uniform()' >draws.tsv
    drawn --x-label shared --panel draws.tsv exact.tsv --picture scatter --title First \
        --panel draws.tsv --against exact.tsv --picture density --variables coupling --x-label own
    shows a b First draws 'exact (50, 90, 99%)' 'exact (5, 95%)' shared own fidelity
}

@test "a table is drawn as lines or as ranks" {
    printf 'm\terror\n1\t0.3\n10\t0.1\n100\t0.02\n' | drawn --picture lines --log x
    shows m error 10 100
    chains 1 200 'a=int(20*uniform())' >ranks.tsv
    drawn ranks.tsv --picture ranks --highest-rank 19
    shows 'rank of a' uniform
    refused 1 'from 0 to 9' mrf-plot ranks.tsv --picture ranks --highest-rank 9 -o p.svg
}

@test "a goodness of fit is the same picture from the simulations as from its table" {
    local ties=$ROOT/data/ties.csv
    mrf-sim --model 'edges + mutual' --nodes "$ROOT/data/people.csv" --directed --theta -3,1 --count 30 \
        --seed 1 -o simulated.mrf
    drawn simulated.mrf --against "$ties"
    shows in-degree out-degree 'edgewise shared partners' 'geodesic distance' mutual
    mv texts direct
    mrf-summarize simulated.mrf --against "$ties" | drawn
    cmp texts direct
}

@test "users' text stays text" {
    local names=('`touch run`' '$(touch run)' '".system("touch run")."' "it's" 'a_b^c{d}' '@FONT' '# END' 'é\n')
    printf 'from\tto\n' >ties.tsv
    printf '"%s"\thub\n' "${names[@]//\"/\"\"}" '<b>&amp;' >>ties.tsv
    drawn ties.tsv --title "${names[2]}"
    shows "${names[@]}" '&lt;b>&amp;amp;'
    mrf-plot ties.tsv --title "${names[0]}" -o '|touch run;`touch run`.png'
    [ -s '|touch run;`touch run`.png' ]
    [ ! -e run ]
}

@test "bad requests get one line, and leave an earlier picture whole" {
    chains 1 50 'a=-uniform()' >draws.tsv
    echo earlier >p.png
    refused 2 'name the picture with -o' mrf-plot draws.tsv
    refused 2 '.png, .svg or .pdf' mrf-plot draws.tsv -o p.jpg
    refused 1 'empty' mrf-plot /dev/null -o p.png
    refused 2 'LOW:HIGH' mrf-plot draws.tsv --x-range 3 -o p.png
    refused 2 'cannot run from 3 to 1' mrf-plot draws.tsv --x-range 3:1 -o p.png
    refused 1 'no value of a is positive' mrf-plot draws.tsv --log x -o p.png
    refused 2 'needs two columns' mrf-plot draws.tsv --picture scatter -o p.png
    refused 1 'put --panel between them' mrf-plot draws.tsv "$DATA/grid-gaps.tsv" -o p.png
    refused 1 'install it' env PATH="$BUILD/bin" mrf-plot draws.tsv -o p.png
    [ "$(cat p.png)" = earlier ]
}
