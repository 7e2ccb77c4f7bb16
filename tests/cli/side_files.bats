#!/usr/bin/env bats
# What stands beside the data: nodes, covariates, gaps, masks, neighbours and further reports.
load common
load files

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    put ties.csv 'from,to\nAnn Lee,Bob\nCy,Bob\n'
    put people.csv 'office,name\nx,Di\nx,Cy\ny,Bob\ny,Ann Lee\n'
}

statistic() {
    mrf-summarize --model "$@" | rows | tail -n 1
}

# The log likelihood of reports of one network, under noise that makes each dyad count.
likelihood() {
    mrf-exact --model edges --noise flip --theta -1,1 "$@" | rows | tail -n 1 | cut -f 3
}

@test "a table of nodes gives the order, the isolates and the attributes" {
    is "$(header names ties.csv --nodes people.csv)" 'Di Cy Bob Ann Lee'
    is "$(statistic 'nodematch(office)' ties.csv --nodes people.csv)" 1
    mrf-convert ties.csv --nodes people.csv -o all.graphml
    is "$(fact isolates ties.csv --nodes 5)" 2
    put some.txt 'Ann Lee\nCy\n'
    refused 1 "'Bob'" mrf-convert ties.csv --nodes some.txt
    refused 1 'it has 3 nodes, and --nodes says 2' mrf-convert ties.csv --nodes 2
    put twice.csv 'name,age\nBob,1\nBob,2\n'
    refused 1 "twice.csv:3: the name 'Bob'" mrf-convert ties.csv --nodes twice.csv
}

@test "a covariate is matched by names, or refused with both sizes" {
    put km.csv ',Cy,Ann Lee,Bob\nCy,0,100,2.5\nAnn Lee,100,0,7\nBob,2.5,7,0\n'
    put km-list.csv 'from,to,km\nBob,Cy,2.5\nBob,Ann Lee,7\n'
    put bare.csv '0,1,2\n1,0,3\n2,3,0\n'
    is "$(statistic 'edgecov(km)' ties.csv --covariate km=km.csv)" 9.5
    is "$(statistic 'edgecov(km)' ties.csv --covariate km=km-list.csv)" 9.5
    refused 1 'it is 3 x 3, and the network has 4 nodes' mrf-convert ties.csv --nodes people.csv --covariate km=km.csv
    refused 1 'label the matrix' mrf-convert ties.csv --covariate km=bare.csv
    refused 2 'NAME=FILE' mrf-convert ties.csv --covariate km.csv
}

@test "ties may be missing, and nodes absent" {
    put unknown.csv 'from,to\nCy,Ann Lee\n'
    put absent.txt 'Ann Lee\n'
    is "$(ties ties.csv --missing unknown.csv)" 'Ann Lee-Bob Bob-Cy Ann Lee-Cy?'
    is "$(ties ties.csv --absent 'Ann Lee')" 'Bob-Cy Ann Lee-Bob? Ann Lee-Cy?'
    is "$(ties ties.csv --absent absent.txt --directed)" 'Cy>Bob Ann Lee>Bob? Ann Lee>Cy?'
    is "$(fact missing ties.csv --absent 'Bob, Cy')" 3
    refused 1 "'Bbo'" mrf-convert ties.csv --absent Bbo
}

@test "barred dyads are kept, and may not be ties" {
    put barred.csv 'from,to\nCy,Ann Lee\n'
    is "$(header barred ties.csv --barred barred.csv)" '1 3'
    is "$(fact missing ties.csv --barred barred.csv --absent Cy)" 1
    refused 1 "from 'Ann Lee' to 'Bob' is barred" mrf-convert ties.csv --barred ties.csv
}

@test "reports of one network are aligned by their names" {
    put again.csv 'from,to\nCy,Di\nBob,Ann Lee\n'
    put first.txt '0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n'
    put second.txt '0 1 0 0\n1 0 0 0\n0 0 0 1\n0 0 1 0\n'
    near "$(likelihood ties.csv again.csv)" "$(likelihood first.txt second.txt)" 1e-9
    refused 1 'shares no node' mrf-exact --model edges --noise flip ties.csv first.txt
}

@test "a mask leaves pixels out, and NA is a pixel that was not seen" {
    put grid.txt '1 -1 1\nNA 1 1\n'
    put mask.pbm 'P1 3 2\n0 0 1\n0 0 0\n'
    put small.txt '1 1\n'
    is "$(fact outside grid.txt --mask mask.pbm) $(fact missing grid.txt --mask mask.pbm)" '1 1'
    refused 1 'the mask is 1 x 2, and the grid is 2 x 3' mrf-convert grid.txt --mask small.txt
}

@test "neighbours are any graph, by numbers or by names" {
    put votes.csv 'district,vote\nCy,1\nAnn Lee,-1\nBob,1\n'
    put values.txt '1\n-1\n1\n'
    put links.txt '1 3\n2 3\n'
    is "$(header links votes.csv --neighbours ties.csv)" '1 3 2 3'
    is "$(header links values.txt --neighbours links.txt)" '1 3 2 3'
    refused 1 'its nodes have names' mrf-convert values.txt --neighbours ties.csv
    put links.txt '1 3\n2 4\n'
    refused 1 'a graph of 4 pixels, and the grid has 3' mrf-convert values.txt --neighbours links.txt
}

@test "an image with smoothed edges is told to take a threshold" {
    put smooth.pgm 'P2 3 2 255\n0 40 255\n0 200 255\n'
    refused 1 '--threshold' mrf-summarize smooth.pgm --model ising
    # shellcheck disable=SC2154 # set by refused
    [[ $stderr == *' 4 '* ]]
    is "$(statistic ising smooth.pgm --threshold 128)" 1
}
