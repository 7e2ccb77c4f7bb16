#!/usr/bin/env bats
# Side files are joined by name, and their columns are never guessed at.
load common
load files

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    put ties.csv 'from,to\nal,bo\nbo,cy\n'
    put numbered.csv 'from,to\n1,2\n2,3\n'
}

statistic() {
    mrf-summarize --model "$@" | rows | tail -n 1
}

# km TEXT [DATA] [OPTION...]: the sum over the ties of the covariate in TEXT.
km() {
    put km.csv "$1"
    statistic 'edgecov(km)' "${2:-ties.csv}" --covariate km=km.csv "${@:3}"
}

# no_km MESSAGE TEXT
no_km() {
    put km.csv "$2"
    refused 1 "$1" mrf-convert ties.csv --covariate km=km.csv
}

# ages TEXT [DATA] [OPTION...]: the ages in TEXT, summed over the ends of the ties. 1 + 2 x 10 + 100 is right.
ages() {
    put ages.csv "$1"
    statistic 'nodecov(age)' "${2:-numbered.csv}" --nodes ages.csv "${@:3}"
}

@test "a covariate comes from the column that holds it" {
    is "$(km 'id,from,to,length\n7,al,bo,0.5\n8,cy,bo,2\n9,al,cy,40\n')" 2.5
    is "$(km 'from;to;length;road\nal;bo;0,5;A\nbo;cy;2;B\n')" 2.5
    is "$(km 'from,to,minutes,km\nal,bo,9,0.5\nbo,cy,9,2\n')" 2.5
    is "$(km 'from,to,weight,KM\nal,bo,1,0.5\nbo,cy,1,2\n')" 2.5
    is "$(km 'length,i,j\n3,1,2\n4,2,3\n1,1,3\n2,3,1\n' numbered.csv --directed)" 7
    is "$(km 'year,from,to,length\n2020,al,bo,0.5\n2021,bo,cy,2\n')" 2.5
    is "$(km 'from,to,a,b\nal,bo,9,0.5\nbo,cy,9,2\n' ties.csv --read km.values=b)" 2.5
    is "$(km 'graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 weight 1 km 6 ] ]' numbered.csv)" 6
    # A dyad may be listed again with the same value, and a list with no values marks its dyads.
    is "$(km 'from,to,length\nal,bo,0.5\nbo,al,0.5\n')" 0.5
    is "$(km 'from,to,note\nal,bo,near\n')" 1
}

@test "a covariate that could be two things is refused" {
    no_km '--read km.values=weight or --read km.values=value' 'from,to,weight,value\nal,bo,1,0.5\nbo,cy,1,2\n'
    no_km "'2,5' in column 3 is not a number" 'from,to,length\nal,bo,0.5\nbo,cy,"2,5"\n'
    no_km "'12 km' in column 3 is not a number" 'from,to,length\nal,bo,12 km\n'
    no_km 'listed twice' 'from,to,km\nal,bo,0.5\nal,bo,3\n'
    no_km 'listed twice' 'from,to,km\nal,bo,0\nbo,al,3\n'
    put order.csv 'id\n3\n1\n2\n'
    put bare.csv '0,1,2\n1,0,3\n2,3,0\n'
    refused 1 'label the matrix' mrf-convert numbered.csv --nodes order.csv --covariate km=bare.csv
}

@test "attributes go to the nodes whose names they stand beside" {
    is "$(ages 'age,pupil\n100,3\n1,1\n10,2\n')" 121
    is "$(ages 'id,age\nS3,100\nS1,1\nS2,10\n')" 121
    is "$(ages 'id,age\n03,100\n01,1\n02,10\n')" 121
    is "$(ages 'name,user_id,age\nCy,3,100\nDi,9,5\nAl,1,1\nBo,2,10\n')" 121
    is "$(ages '"",age,student\n1,100,3\n2,1,1\n3,10,2\n')" 121
    put padded.csv 'from,to\n001,002\n002,003\n'
    is "$(ages 'id,age\n3,100\n1,1\n2,10\n' padded.csv)" 121
    put matrix.txt '0 1 0\n1 0 1\n0 1 0\n'
    is "$(ages 'id,age\nS3,100\nS1,1\nS2,10\n' matrix.txt)" 121
}

@test "numbered nodes go by row, with a note, only where no column could hold their numbers" {
    is "$(ages 'name,age\nAl,1\nBo,10\nCy,100\n' 2>note)" 121
    grep 'rows are taken for them in order' note
    is "$(ages 'age,rank\n1,1\n10,2\n100,3\n')" 121
    put ages.csv 'age,rank\n1,3\n10,1\n100,2\n'
    refused 1 '--read nodes.key=rank or --read nodes.key=none' mrf-convert numbered.csv --nodes ages.csv
    is "$(ages 'age,rank\n1,3\n10,1\n100,2\n' numbered.csv --read nodes.key=none)" 121
    is "$(ages 'age,rank\n100,3\n1,1\n10,2\n' numbered.csv --read ages.csv.key=rank)" 121
    put ages.csv 'id,age\nS1,1\nS2,10\nS7,100\n'
    refused 1 "not among the 3 of the network: '3'" mrf-convert numbered.csv --nodes ages.csv
    put ages.csv 'id,pupil\n1,3\n2,1\n3,2\n'
    refused 1 "'id' and 'pupil' both hold" mrf-convert numbered.csv --nodes ages.csv
    put ages.csv 'Nr,Kind\n1,3\n2,1\n3,4\n4,2\n'
    refused 1 'nodes.key=Kind' mrf-convert numbered.csv --nodes ages.csv
    put matrix.txt '0 1 0\n1 0 1\n0 1 0\n'
    is "$(ages 'name,age,seat\nAl,1,3\nBo,10,1\nCy,100,2\n' matrix.txt)" 121
    put ages.csv ',name\n0,Al\n1,Bo\n2,Cy\n3,Di\n'
    refused 1 'they must agree' mrf-convert matrix.txt --nodes ages.csv
    put some.csv 'from,to\nPeru,Chad\nChad,NA\n'
    put lands.txt 'Peru\nChad\nNA\n'
    run -1 mrf-convert some.csv --nodes lands.txt
    [[ $output == *'NA may be no name, or the node'* ]]
}

@test "a file that is given twice is merged or refused" {
    put sex.csv 'name,sex\ncy,F\nbo,F\nal,M\n'
    is "$(ages 'age,who\n1,al\n100,cy\n10,bo\n' ties.csv --nodes sex.csv)" 121
    is "$(statistic 'nodematch(sex)' ties.csv --nodes ages.csv --nodes sex.csv)" 1
    put other.csv 'name,sex\nal,F\n'
    refused 1 "the sex of 'al' is not as in an earlier" mrf-convert ties.csv --nodes sex.csv --nodes other.csv
    refused 1 'given twice' mrf-convert ties.csv --nodes sex.csv --nodes 5
    is "$(fact nodes ties.csv --nodes 4 --nodes 5)" 5
    put one.csv 'from,to\nal,cy\n'
    is "$(fact missing ties.csv --missing one.csv --missing ties.csv)" 3
    is "$(fact missing ties.csv --absent al --absent cy)" 3
    refused 2 '--covariate is given twice' mrf-convert ties.csv --covariate km=one.csv --covariate km=ties.csv
    refused 2 '--mask is given twice' mrf-convert ties.csv --mask a.png --mask b.png
    refused 2 '--neighbours is given twice' mrf-convert ties.csv --neighbours one.csv --neighbours 8
}

@test "--read is for side files that were given, and for options of reading" {
    refused 2 'for no side file' mrf-convert ties.csv --read nodes.sheet=2
    refused 2 "no option 'seed'" mrf-convert ties.csv --nodes ties.csv --read nodes.seed=2
    put km.csv 'from,to,a,b\nal,bo,1,2\n'
    refused 1 '--read %s{%n.values=a' mrf-convert ties.csv --covariate '%s{%n=km.csv'
}

@test "sites meet their neighbours by name, whichever column holds it" {
    put links.gal '0 3 map ID\n1 1\n2\n2 2\n1 3\n3 1\n2\n'
    put votes.csv 'id,vote\n3,0\n1,1\n2,1\n'
    is "$(header links votes.csv --neighbours links.gal)" '1 3 2 3'
    is "$(header links votes.csv --neighbours numbered.csv)" '1 3 2 3'
    put votes.csv 'vote,town,code\nno,Ayr,cy\nyes,Ely,al\nyes,Rye,bo\n'
    is "$(header links votes.csv --neighbours ties.csv) / $(grid votes.csv --neighbours ties.csv)" '1 3 2 3 / 0 / 1 / 1'
    put links.gwt '0 4 map ID\nal bo 2.5\nbo al 2.5\n'
    put votes.csv 'name,vote\ncy,1\nbo,1\ndi,0\nal,0\n'
    is "$(header links votes.csv --neighbours links.gwt)" '2 4'
}

@test "grey levels are written as they were read, however dark" {
    put dark.pgm 'P2 3 1 255\n0 1 2\n'
    put dim.txt '20 30 40\n'
    put labels.txt '1 2 3\n'
    for name in dark.pgm dim.txt labels.txt; do mrf-convert "$name" --as grid -o "$name.pgm"; done
    is "$(grid dark.pgm.pgm), $(grid dim.txt.pgm), $(grid labels.txt.pgm)" '0 1 2, 20 30 40, 0 128 255'
}
