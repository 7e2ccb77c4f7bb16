#!/usr/bin/env bats
# Every tool that reads data gives bad input one line and the right status.
load common
load files

readers() {
    printf '%s\n' 'mrf-convert --as grid' 'mrf-summarize --model ising' 'mrf-exact --model ising' \
        'mrf-gibbs --model ising --theta 0.1,1' 'mrf-smc --model ising --theta 0.1,1' \
        'mrf-exchange --model ising' 'mrf-pmcmc --model ising' 'mrf-abcsmc --model ising'
}

# each_refuses TEXT FILE
each_refuses() {
    local -a command
    while read -ra command; do
        echo "${command[*]}"
        refused 1 "$1" "${command[@]}" "$2" -o out.tsv
        [ ! -e out.tsv ]
    done < <(readers)
}

@test "empty or absent input" {
    put empty.txt '\n# nothing\n'
    each_refuses 'empty.txt: the input is empty' empty.txt
    each_refuses 'cannot read absent.txt' absent.txt
    refused 1 'standard input: the input is empty' mrf-convert </dev/null
    refused 1 'Is a directory' mrf-convert .
}

@test "ragged or non-numeric input" {
    put ragged.txt '1 -1 1\n1 1\n-1 1 1\n'
    put word.txt '1 -1 1\n1 1 1\n-1 x 1\n'
    each_refuses 'ragged.txt:2: the row has 2 cells where others have 3' ragged.txt
    each_refuses "word.txt:3: 'x' in column 2 is not a number" word.txt
    put first.txt '1 -1\n1 1 1\n-1 1 1\n'
    refused 1 'first.txt:1: the row has 2 cells' mrf-convert first.txt
}

@test "input that is cut short" {
    mrf-convert "$DATA/grid-paper.tsv" | head -n -1 >cut.tsv
    each_refuses 'cut short' cut.tsv
    is "$(fact rows cut.tsv --partial)" 10
    mrf-convert "$DATA/grid-paper.tsv" --binary | head -c -1 >cut.mrf
    gzip <"$DATA/grid-paper.tsv" | head -c -9 >cut.gz
    put quote.csv 'from,to\n"Ann,Bob\n'
    for file in cut.mrf cut.gz quote.csv; do
        refused 1 'cut short' mrf-convert "$file"
    done
}

@test "a stream that is doubled, or of a later version" {
    cat "$DATA/streams/draws-1.tsv"{,} >twice.tsv
    refused 1 'more follows the end mark' mrf-convert twice.tsv
    sed '1s/1/3/' "$DATA/streams/draws-1.tsv" >later.tsv
    refused 1 'a newer mrf can read it' mrf-convert later.tsv
}

@test "a bad option, formula or prior" {
    local grid=$DATA/grid-paper.tsv
    refused 2 --colour mrf-convert "$grid" --colour
    refused 2 --to mrf-convert "$grid" --to jpeg
    refused 2 --size mrf-convert "$grid" --size 10
    refused 2 --neighbours mrf-convert "$grid" --neighbours 6
    refused 2 --nodes mrf-convert "$grid" --nodes 0
    refused 2 'one file' mrf-convert --describe "$grid" "$grid"
    refused 2 "'klingon'" mrf-convert "$grid" --encoding klingon
    refused 2 'needs quotes' mrf-exact "$grid" --model ising + field
    refused 2 isign mrf-exact "$grid" --model isign
    refused 2 'ising +' mrf-exact "$grid" --model 'ising +'
    refused 2 normal mrf-exact "$grid" --prior 'normal(0,-1)'
}

# past TEXT: standard input is refused for a limit.
past() {
    cat >input
    refused 1 "$1" mrf-convert input
}

@test "input past a limit" {
    past 'limit of 4194304' <<<'*Vertices 4194305'
    past 'limit of 4194304' <<<'dl n=4194305 data:'
    past 'limit of 67108864 pixels' <<<'P5 8193 8193 255 '
    past 'the limits are 1 and 671' < <(printf '#mrf-stream\t1\tfields\n#grid\t99999\t99999\tfree\t4\n')
    past 'limit of 16777216 ties' <<<$'%%MatrixMarket matrix coordinate pattern general\n9 9 16777217'
    past 'limit of 4194304 nodes' < <(seq 4194306 | paste -d , - -)
    past 'nested past the limit' < <(echo 'graph ['; yes 'a [' | head -n 100)
    past 'limit of 1024 relations' < <(echo from,to,relation; seq -f a,b,r%g 1025)
    past 'limit of 1048576 columns' < <(yes 1 | head -n 1048577 | paste -sd ,)
    past 'limit of 64 MiB' < <(printf '#mrf-stream\t1\tdraws\n'; head -c 65M /dev/zero | tr '\0' 1)
    rm input
    truncate -s 257M input
    refused 1 'limit of 256 MiB' mrf-convert input
}

@test "a first row that may be pandas' numbering of two columns gets a warning" {
    printf '0,1\n1,1\n0,0\n' >two.csv
    mrf-convert two.csv --as grid 2>said | rows >pixels
    grep -q 'give --header yes' said
    [ "$(wc -l <pixels)" = 3 ]
    mrf-convert two.csv --as grid --header yes 2>said | rows >pixels
    [ ! -s said ]
    [ "$(wc -l <pixels)" = 2 ]
}
