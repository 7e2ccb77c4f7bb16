#!/usr/bin/env bats
# Tables with a row for each site: their neighbours, and the maps that come back.
load common
load files

# lattice X Y [Z]: 6 x 5 sites, or 6 x 5 x 4, at those expressions of i, j and k; e() is an error.
lattice() {
    awk -v deep="${3:+4}" "function e() { return (rand() - 0.5) / 12 } BEGIN {
        srand(1); OFS = \",\"; print \"site,x,y${3:+,z},v\"
        for (k = 0; k < deep + !deep; k++) for (j = 0; j < 5; j++) for (i = 0; i < 6; i++)
            print \"s\" (++n), $1, $2${3:+, $3}, n % 2 }" >sites.csv
}

# shape [OPTION...]: the columns and the links of sites.csv, with any warnings in the file said.
shape() {
    mrf-convert --describe sites.csv --as grid "$@" 2>said |
        awk '$1 == "columns" || $1 == "links" { printf "%s%s", gap, $2; gap = " " }'
}

# is_quietly EXPECTED [OPTION...]
is_quietly() {
    is "$(shape "${@:2}") $(cat said)" "$1 "
}

@test "squares and cubes along the axes are grids" {
    lattice '0.3 * i' '7 - 0.3 * j'
    is_quietly '6 49'
    is_quietly '6 89' --neighbours 8
    refused 2 'is flat, so --neighbours cannot be 6' mrf-convert sites.csv --neighbours 6
    lattice i '3 * j'
    is "$(shape)" '6 49'
    grep -q '1 apart in x and 3 in y' said
    is_quietly '1 25' --neighbours 'within(1)'
    lattice i j k
    is_quietly '6 286'
    is_quietly '6 740' --neighbours 18
    refused 2 'is a volume, so --neighbours cannot be 4' mrf-convert sites.csv --neighbours 4
    refused 1 ':32: this place has a row already' mrf-convert sites.csv --coordinates x,y --values v
}

@test "other lattices have their nearest ring, however they are turned or measured" {
    for places in 'i + j % 2 / 2|j * 0.866' 'j * 86.6 + e()|100 * i + j % 2 * 50' 'i + j % 2 / 2|j'; do
        lattice "${places%|*}" "${places#*|}"
        is_quietly '1 69'
        is_quietly '1 69' --neighbours 6
    done
    refused 2 'no lattice where each has 8' mrf-convert sites.csv --neighbours 8
    lattice '0.8 * i + 0.6 * j + e()' '0.8 * j - 0.6 * i + e()'
    is_quietly '1 49'
    lattice 'i + (i > 2) * 1000' j
    is_quietly '1 44'
    is_quietly '1 76' --neighbours 8
    lattice 'i + e()' 'j + e()' 'k + e()'
    is_quietly '1 286'
}

@test "doubled coordinates are hexagons, and a turned rectangle has four neighbours" {
    lattice '2 * i + j % 2' j
    is "$(shape)" '1 69'
    grep -q 'hexagons with doubled coordinates' said
    is_quietly '1 69' --neighbours 6
    is_quietly '1 44' --neighbours 4
    lattice '0.96 * i + 0.7 * j' '2.4 * j - 0.28 * i'
    is "$(shape)" '1 49'
    grep -q 'no even lattice' said
}

@test "a rule of distance says when it looks wrong" {
    lattice '100 * i + j % 2 * 50' 'j * 86.61'
    is "$(shape --neighbours 'within(100)')" '1 25'
    grep -q 'only just over 100 apart' said
    refused 1 'nearest is 100' mrf-convert sites.csv --neighbours 'within(1)'
    refused 2 'do not wrap' mrf-convert sites.csv --boundary periodic
    put sites.csv 'x,y,v\n0,0,1\n0,0,0\n1.1,0,1\n5,7.3,1\n'
    refused 1 'sites 1 and 2, in the order of the rows, have the same place' mrf-convert sites.csv --as grid
    is "$(shape --neighbours 'within(2)')" '1 3'
    grep -q '1 of its 4 sites have no neighbour' said
    put grid.txt '1 0 1\n0 1 1\n'
    is "$(fact links grid.txt --neighbours 'within(1.5)')" 11
}

@test "a place with no row is outside, NA is a gap, and z may be the data" {
    put sites.csv 'x,y,z\n1,1,5\n2,1,NA\n3,1,7\n1,2,8\n2,2,9\n'
    is "$(fact outside sites.csv --as grid) $(fact missing sites.csv --as grid)" '1 1'
    put sites.csv 'x,y,z,label\n1,1,1,1\n2,1,1,2\n1,2,1,1\n2,2,1,1\n1,1,2,1\n2,1,2,2\n1,2,2,1\n2,2,2,2\n'
    is "$(fact slices sites.csv --as grid) $(fact values sites.csv --as grid)" '2 label'
    put sites.csv 'x,y,v\n1,1,5\nNA,1,6\n'
    refused 1 ':3: the coordinate x is missing' mrf-convert sites.csv --coordinates x,y
    refused 1 'both a coordinate and the values' mrf-convert sites.csv --coordinates x,y --values y
    put sites.csv 'name,v\nal,1\nbo,0\n'
    refused 1 'nothing says which of its rows are neighbours' mrf-convert sites.csv --as grid --values v
}

@test "several columns are channels, and keep their sites" {
    put sites.csv 'id,x,y,a,b,c\np,2,1,1.5,10,0\nq,1,1,2.5,NA,0\nr,1,2,3.5,30,0\n'
    mrf-convert sites.csv --values a:b -o sites.mrf
    is "$(mrf-summarize sites.mrf | tr '\t\n' ' /')" 'id x y a b/p 2 1 1.5 10/q 1 1 2.5 NA/r 1 2 3.5 30/'
    mrf-summarize sites.mrf -o mean.nii
    is "$(grid mean.nii --values 2)" 'NA 10 / 30 NA'
    refused 1 'the other way round' mrf-convert sites.csv --values b:a
    refused 1 'not plain which column' mrf-convert sites.csv --as grid
}

@test "a covariate stays with its site, and is not the data" {
    put sites.csv 'x,y,wet,seen\n2,2,0.5,yes\n1,1,2,no\n2,1,-8,yes\n'
    is "$(mrf-summarize sites.csv --model 'ising + sitecov(wet)' | rows | tail -n 1 | cut -f 2)" -9.5
    refused 1 "the model names 'damp', which is no column" mrf-summarize sites.csv --model 'ising + sitecov(damp)'
}

@test "a size or a mask makes a volume, and tables must agree on their sites" {
    put slices.txt '1 0\n0 1\n1 1\n0 0\n'
    is "$(fact slices slices.txt --size 2x2x2) $(fact neighbours slices.txt --size 2x2x2)" '2 6'
    mrf-convert slices.txt --size 2x2x2 -o mask.nii
    is "$(mrf-sim --mask mask.nii --theta coupling=0 | fact slices -)" 2
    refused 1 'the mask is 2 x 2 x 2, and the grid is 4 x 2' mrf-convert slices.txt --mask mask.nii
    lattice 'i + j % 2 / 2' j
    is "$(fact outside sites.csv --mask sites.csv)" 15
    (head -n 1 sites.csv && tail -n +2 sites.csv | sort) >sorted.csv
    refused 1 'its sites are not those of' mrf-convert sites.csv --mask sorted.csv
    refused 1 'its sites are not those of' mrf-gibbs sites.csv sorted.csv --theta coupling=0,fidelity=1
}

# fields [OPENING [CLOSING]]: with those modes in the notes, four chains' fields on the sites cy, al and bo. The third chain differs.
fields() {
    put sites.csv 'name,x,y,v\ncy,3,5123456.789,1\nal,1,5123456.789,2\nbo,2,5123456.789,3\n'
    mrf-convert sites.csv --as grid | sed '/^#columns/,$d'
    [ -z "$1" ] || printf '#note\tchain_modes\t%s\n' "$1"
    printf '#note\tchains\t4\n'
    printf '#columns\t.chain\n'
    printf '#field\t%s\n%s\t%s\t%s\n' 1 1 2 3 2 1 2 2 3 3 1 1 4 1 2 3
    [ -z "$2" ] || printf '#note\tchain_modes\t%s\n' "$2"
    echo '#end'
}

@test "a map has the input's rows, names and places" {
    fields >fields.tsv
    mrf-summarize fields.tsv -o map.csv
    is "$(head -n 3 map.csv | tr '\n' /)" 'name,x,y,label,probability/cy,3,5123456.789,3,0.5/al,1,5123456.789,1,0.75/'
    is "$(mrf-summarize fields.tsv --map all | cell cy probability.2)" 0.25
    mrf-summarize fields.tsv -o map.nii
    is "$(grid map.nii)" '1 2 3'
    put map.csv 'spot,x,y,label,probability\na,1,1,2,0.9\nb,2,1,1,0.8\nc,3,1,1,0.7\n'
    is "$(grid map.csv)" '2 1 1'
    put votes.csv 'vote,town\nno,cy\nyes,al\nyes,bo\nno,di\n'
    put ties.csv 'from,to\nal,bo\nbo,cy\n'
    is "$(mrf-summarize votes.csv --neighbours ties.csv | tr '\t\n' ' /')" 'town label probability/cy 0 1/al 1 1/bo 1 1/di 0 1/'
    is "$(fact isolates votes.csv --neighbours ties.csv)" 1
}

@test "modes of the chains are kept apart" {
    fields 1,1,2,1 >fields.tsv
    mrf-summarize fields.tsv >map 2>said
    grep -q '2 modes of the labels (1,1,2,1), which are not averaged' said
    is "$(cell al probability map) $(cell al label map) $(cell al label.mode2 map)" '1 1 3'
    mrf-summarize fields.tsv --map mode:2 -o map.nii
    is "$(grid map.nii)" '3 1 1'
    mrf-summarize fields.tsv -o map.nii 2>said
    grep -q 'mode:2 gives the next' said
    run -2 mrf-summarize fields.tsv --map mode:3
    for opening in '' 1,2,1,2; do
        fields "$opening" 1,1,2,1 | mrf-summarize | cmp - map
    done
    fields 1,2 >fields.tsv
    refused 1 'only some of its chains' mrf-summarize fields.tsv
    fields 1,x >fields.tsv
    refused 1 'chain_modes is damaged' mrf-summarize fields.tsv
}

@test "sites are drawn in place, in slices, or as their graph" {
    command -v gnuplot >/dev/null || skip 'gnuplot is absent'
    fields 1,1,2,1 >fields.tsv
    lattice 'i + j % 2 / 2' j
    mv sites.csv hexagons.csv
    lattice i j k
    put votes.csv 'town,vote\ncy,0\nal,1\nbo,1\n'
    put ties.csv 'from,to\nal,bo\n'
    mrf-plot -o sites.svg --panel fields.tsv --panel hexagons.csv --as grid --panel sites.csv --as grid \
        --panel votes.csv --neighbours ties.csv
    for text in 'mode 2' 'z = 2' 'y = 2' 'x = 3'; do grep -qF "$text" sites.svg; done
    is "$(grep -c '<image' sites.svg)" 6
}

@test "real tables have the neighbours that they should" {
    needs_samples data
    cd "$SAMPLES/data"
    is "$(fact links dlpfc.tsv.gz --values pc1:pc15)" 13599
    is "$(fact links s50.nodes.tsv --values smoker --neighbours s50.edges.tsv)" 74
    is "$(fact columns hydrocotyle.tsv --values present) $(fact sites hydrocotyle.tsv --values present)" '56 2995'
}
