#!/usr/bin/env bats
# The manual is held to the tools.
load common

# examples FILE: the commands that follow "$ " in a page or in the README, as a script.
examples() {
    sed 's/\\e/\\/g; s/\\&//g; s/\\(dq/"/g; s/\\(aq/'"'"'/g; s/\\-/-/g' "$1" |
        awk '{ sub(/^ *\$ /, "$ ") } going || /^\$ / { going = /\\$/; sub(/^\$ /, ""); print }'
}

# run_examples FILE...: each file's in an empty folder, beside the example data.
run_examples() {
    local file
    for file; do
        mkdir "${file##*/}"
        cp -r "$ROOT/data" "${file##*/}"
        examples "$file" >script
        echo "$file"
        (cd "${file##*/}" && bash -exo pipefail ../script >/dev/null </dev/null)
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

@test "each page that the manual or the README names is there" {
    while read -r name section; do
        echo "$name($section)"
        [ -f "$ROOT/man/$name.$section" ]
    done < <(grep -ohE 'Xr (lib)?mrf[a-z-]* [0-9]' "$ROOT"/man/* | cut -d ' ' -f 2,3 | sort -u)
    for page in "$ROOT"/man/*; do grep -qF "(man/${page##*/})" "$ROOT/README.md"; done
}

@test "the examples of the tools' pages run" {
    [ "$(examples "$ROOT/man/mrf-sim.1" | wc -l)" -gt 2 ]
    run_examples "$ROOT"/man/*.[135]
}

@test "so do those of the README and the other pages" {
    run_examples "$ROOT/README.md" "$ROOT"/man/*.7
}
