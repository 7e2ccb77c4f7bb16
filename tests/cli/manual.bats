#!/usr/bin/env bats
# The manual is held to the tools.
load common

# examples FILE: the commands that follow "$ " in a page or in the README, as a script.
examples() {
    sed 's/\\e/\\/g; s/\\&//g; s/\\(dq/"/g; s/\\(aq/'"'"'/g; s/\\-/-/g' "$1" |
        awk '{ sub(/^ *\$ /, "$ ") } going || /^\$ / { going = /\\$/; sub(/^\$ /, ""); print }'
}

# run_examples FILE...: each file's in an empty folder. A tutorial fetches the example data itself.
run_examples() {
    local file
    for file; do
        mkdir "${file##*/}"
        [[ $file == */man/*.md ]] || ln -s "$ROOT/data" "${file##*/}"
        examples "$file" >script
        echo "$file"
        (cd "${file##*/}" && bash -exo pipefail ../script >output </dev/null)
    done
}

@test "each tool's page has the options of its --help, and no others" {
    for tool in "$BUILD"/bin/mrf-*; do
        "$tool" --help | grep -oE '^ +(-., )?--[a-z-]+' | sed 's/.*--//' | sort -u >offered
        sed -n '/^\.Sh OPTIONS/,/^\.Sh EXIT/p' "$ROOT/man/${tool##*/}.1" | grep -E '^\.(It )?Fl ' |
            grep -oE ' -[a-z][a-z-]+' | cut -c 3- | sort -u >described
        echo "$tool"
        [ -s offered ]
        diff offered described
    done
}

@test "--help starts with the common options, and lists each option once" {
    mrf-exchange --help | grep -oE '^ +(-., )?--[a-z-]+' | sed 's/.*--//' >offered
    [ "$(head -n 3 offered | xargs)" = 'model noise prior' ]
    head -n 12 offered | grep -x ess
    [ -z "$(sort offered | uniq -d)" ]
}

@test "the README names each page, and each link in Markdown leads to a file" {
    for page in "$ROOT"/man/*.{[1-8],md}; do grep -qF "(man/${page##*/})" "$ROOT/README.md"; done
    for file in "$ROOT"/{.,data,pipelines}/README.md "$ROOT"/man/*.md; do
        while read -r link; do ls "${file%/*}/$link"; done < <(grep -oP '\]\(\K[^)#]+' "$file")
    done
}

@test "each page that the manual names is there" {
    while read -r name section; do
        ls "$ROOT/man/$name.$section"
    done < <(grep -ohE 'Xr (lib)?mrf[a-z-]* [0-9]' "$ROOT"/man/* | cut -d ' ' -f 2,3 | sort -u)
    while read -r name; do
        ls "$ROOT/man/$name".[1-8]
    done < <(grep -ohP 'man \Kmrf[a-z-]*' "$ROOT/README.md" "$ROOT"/man/*.md | sort -u)
}

@test "in HTML each link leads to a page, and the index leads to them all" {
    command -v mandoc || skip "mandoc is absent"
    make -s -C "$ROOT" html BUILD="$PWD"
    cd html
    grep -ohP 'href="\K[^"#]+' ./*.html | sort -u | xargs ls
    for page in *mrf?*.?.html; do [ "$page" = mrf.7.html ] || grep -qF "href=\"$page\"" index.html; done
}

@test "each warning that the manual explains is one that the tools give" {
    find "$ROOT/lib" "$ROOT/tools" -name '*.c' -exec cat {} + | tr -s ' \n' ' ' | sed 's/" "//g' >source
    sed -nE 's/^\.It Q[oq] //; T; s/ Qc \*$//; p' "$ROOT/man/mrf-warnings.7" >phrases
    [ "$(wc -l <phrases)" -gt 40 ]
    while read -r phrase; do
        echo "$phrase"
        grep -qF -- "$phrase" source
    done <phrases
}

@test "the examples of the tools' pages run" {
    [ "$(examples "$ROOT/man/mrf-sim.1" | wc -l)" -gt 2 ]
    run_examples "$ROOT"/man/*.[135]
}

@test "so do those of the README and the other pages" {
    run_examples "$ROOT/README.md" "$ROOT"/man/*.7
}

@test "the survey's tutorial runs, and only the fit with a noise finds the effect of the office" {
    run_examples "$ROOT/man/survey.md"
    awk '$1 == "nodematch.office" { print ($4 < 2.2 && 2.2 < $6) }' survey.md/output >covered
    [ "$(xargs <covered)" = '1 0' ]
}

@test "that of images runs, and errs about as often as it says" {
    run_examples "$ROOT/man/images.md"
    near "$(grep -xE '[0-9]+' images.md/output)" "$(grep -xE '[0-9]+' "$ROOT/man/images.md")" 6
    for picture in "$ROOT/data/letters.png" images.md/clean.png; do
        mrf-convert "$picture" --threshold 128 | rows | tr '\t' '\n' >"${picture##*/}.pixels"
    done
    near "$(paste ./*.pixels | awk '$1 != $2' | wc -l)" 85 15
}

@test "that for ergm's users runs, and gives the estimate that it shows" {
    run_examples "$ROOT/man/from-ergm.md"
    near "$(awk '$1 == "nodematch.office" { print $2 }' from-ergm.md/output)" \
        "$(awk '$1 == "nodematch.office" { print $2 }' "$ROOT/man/from-ergm.md")" 0.1
}
