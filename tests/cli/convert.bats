#!/usr/bin/env bats
load common
load files

@test "the name's ending chooses the format, and the content tells it" {
    needs_format "$DATA/formats/undirected.graphml"
    for pair in net:pajek graphml.gz:graphml csv:edges mrf:binary tsv.gz:tsv; do
        mrf-convert "$DATA/formats/directed.gml" -o "out.${pair%:*}"
        mv "out.${pair%:*}" nameless
        is "$(fact format nameless) $(fact nodes nameless) $(ties <nameless)" "${pair#*:} 4 Ann>Bob Bob>Ann Cy Young>Bob"
    done
}

@test "one encoding converts to the other and back with no change" {
    for stream in "$DATA"/streams/*.tsv; do
        mrf-convert --binary "$stream" | mrf-convert | cmp - "$stream"
    done
}

@test "images keep their two levels and their gaps" {
    needs_format "$DATA/formats/grid-bits.png"
    put grid.txt '1 -1 1\n-1 1 1\n'
    for ending in png pbm pgm; do
        mrf-convert grid.txt -o "grid.$ending"
        is "$(grid "grid.$ending")" '255 0 255 / 0 255 255'
    done
    put gaps.txt '1 NA -1\n'
    is "$(mrf-convert gaps.txt --to png | grid)" '255 NA 0'
    refused 1 'cannot hold NA' mrf-convert gaps.txt -o gaps.pgm
}

@test "what a format cannot hold is refused or warned of" {
    refused 2 'cannot hold a table' mrf-convert "$DATA/streams/draws-1.tsv" -o out.png
    refused 2 'not written here' mrf-convert "$DATA/streams/draws-1.tsv" -o out.xlsx
    run -1 mrf-convert "$DATA/streams/grids-1.tsv" -o out.csv
    [[ $output == *'holds one field'* ]]
    run -0 mrf-convert "$DATA/formats/undirected.gml" -o out.net
    [[ $output == *'attributes are left out'* ]]
    is "$(ls -A -I 'separate-stderr-*')" out.net
}

# shellcheck disable=SC2016 # the names are meant to stay as they are
@test "names stay text in a stream, in XML and in CSV" {
    put ties.csv 'from,to\n=1+1,"$(touch a)"\n"#1 `b`","<a href=""c"">&"\n'
    is "$(mrf-convert ties.csv | rows | tail -n 1)" $'"#1 `b`"\t"<a href=""c"">&"'
    mrf-convert ties.csv --to graphml | grep -F '<node id="&#60;a href=&#34;c&#34;&#62;&#38;"/>'
    mrf-convert ties.csv --to csv | grep -Fx "\"'=1+1\",\$(touch a)"
    mrf-convert ties.csv --to csv | mrf-convert | cmp - <(mrf-convert ties.csv)
}

@test "a write that fails leaves the earlier file whole, and nothing else" {
    mkdir out
    awk 'BEGIN { srand(1); print ".chain,a"; for (i = 0; i < 2000; i++) print 1 "," rand() }' >draws.csv
    for name in fit.tsv fit.tsv.gz fit.mrf fit.csv; do
        echo earlier >"out/$name"
        refused 1 "cannot write to out/$name" bash -c "ulimit -f 1; mrf-convert draws.csv -o out/$name"
        is "$(ls -A out) $(cat out/*)" "$name earlier"
        rm "out/$name"
    done
    refused 1 'No space left' bash -c 'mrf-convert draws.csv >/dev/full'
    refused 1 'cannot write to absent/fit.tsv' mrf-convert draws.csv -o absent/fit.tsv
}

@test "a file may be converted onto itself, and a closed pipe is no error" {
    seq 40000 | sed '1s/.*/.chain/' >draws.tsv
    mrf-convert draws.tsv -o draws.tsv
    is "$(fact format draws.tsv) $(fact rows draws.tsv)" 'tsv 39999'
    run -0 bash -o pipefail -c 'mrf-convert draws.tsv | true'
    is "$output" ''
}

@test "zeros after a gzip file are padding, and anything else is damage" {
    printf 'a,b\nb,c\n' | gzip >ties.gz
    { cat ties.gz && head -c 70000 /dev/zero; } >padded.gz
    [ "$(mrf-convert --describe padded.gz | grep ^edges | cut -f 2)" = 2 ]
    { cat padded.gz && echo c,d; } >more.gz
    refused 1 damaged mrf-convert --describe more.gz
}
