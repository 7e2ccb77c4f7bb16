#!/usr/bin/env bash
# tutorials.sh FILE.md...: runs each tutorial in an empty folder, and writes what its commands print
# back into it, and the pictures that it shows into data/pictures.
# It needs the tools on the PATH, script(1), and R with what tools/r needs.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export R_LIBS=$scratch${R_LIBS:+:$R_LIBS}
R CMD INSTALL --library="$scratch" "$root/tools/r" >"$scratch/said" 2>&1 || { cat "$scratch/said" >&2 && false; }

# Tables are aligned only on a terminal, and progress stays off what is not one.
run_shell() {
    SHELL=$BASH script -qec "exec 2>../said; $1" /dev/null </dev/null | tr -d '\r' ||
        { cat ../said >&2 && false; }
    cat ../said
}

# Each block is a session that takes up the variables and the packages of those before it.
run_r() {
    grep '^library(' <<<"$1" >>../packages.R || true
    sed 's/.*/suppressMessages(&)/' ../packages.R | cat - <(echo "$1") |
        R --no-echo --save --restore 2>&1 | sed 's/^/#> /; s/ *$//'
}

# The tutorial on standard input, with new output in place of the old.
rewrite() {
    local line fence='' code=''
    while IFS= read -r line; do
        case $fence:$line in
        r:'```')
            run_r "$code"
            code='' fence=''
            ;;
        ?*:'```') fence='' ;;
        :'```'*) fence=${line#'```'} ;;
        r:'#>'*) continue ;;
        r:*) code+=$line$'\n' ;;
        console:'$ '*) code=${line#'$ '} ;;
        console:*) if [ -n "$code" ]; then code+=$'\n'$line; else continue; fi ;;
        esac
        printf '%s\n' "$line"
        if [[ $fence == console && -n $code && $line != *\\ ]]; then
            run_shell "$code"
            code=''
        fi
    done
}

for tutorial; do
    folder=$scratch/${tutorial##*/}
    mkdir "$folder"
    (cd "$folder" || exit; rewrite) <"$tutorial" >"$scratch/new"
    cp "$scratch/new" "$tutorial"
    sed -n 's|.*(\.\./data/pictures/\(.*\))$|\1|p' "$tutorial" | xargs -I {} cp "$folder/{}" "$root/data/pictures"
done
