#!/usr/bin/env bats
# Files that other programs wrote, against the counts in their manifest.
load common
load files

dark_pixels() {
    mrf-convert --threshold 128 --to matrix "$1" | grep -o -- -1 | wc -l
}

@test "each sample has the counts of its manifest" {
    needs_samples files
    needs_format "$SAMPLES/files/checker_bilevel.png"
    needs_format "$SAMPLES/files/yed_edges.graphml"
    while IFS=$'\t' read -r name _ directed first second quirk _; do
        echo "$name"
        local file=$SAMPLES/files/$name
        local -A found=()
        while IFS=$'\t' read -r key value; do found[$key]=$value; done < <(mrf-convert --describe "$file")
        if [ "$second" = - ]; then
            is "$(fact nodes --nodes "$file" "$SAMPLES/files/pnet_n500_directed.txt")" "$first"
        elif [ "$directed" = - ]; then
            is "${found[rows]} ${found[columns]}" "$first $second"
            [[ $quirk == *"${found[levels]} levels; $(dark_pixels "$file") pixels darker"* ]]
        else
            [[ $quirk != *'raw arc count'* ]] || second=$((second - found[loops]))
            is "${found[nodes]} ${found[edges]} ${found[directed]}" "$first $second $([ "$directed" = yes ] && echo yes || echo no)"
        fi
    done < <(tail -n +2 "$SAMPLES/files/MANIFEST.tsv")
}

@test "the samples' relations and attributes come along" {
    needs_samples files
    cd "$SAMPLES/files"
    refused 1 '2 relations (Marital, Business)' mrf-convert padgett.paj
    is "$(fact edges padgett.paj --relation Business) $(fact isolates padgett.paj --relation 2)" '15 5'
    is "$(mrf-convert pnet_n500_directed.txt --nodes pnet_n500_binattr.txt --to nodes | grep -c $'\t1$')" 250
}
