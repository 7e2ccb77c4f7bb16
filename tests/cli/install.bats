#!/usr/bin/env bats
# One installation, under a path with a blank, serves all of these.
load common

setup_file() {
    export INSTALLED="$BATS_FILE_TMPDIR/my tools"
    make -s -C "$ROOT" install BUILD="$BUILD" PREFIX="$INSTALLED"
}

# installed COMMAND...: as a user who has only put the tools on the path.
installed() {
    env -i PATH="$INSTALLED/bin:/usr/bin:/bin" "$@"
}

@test "the installed tools find the installed library, and run a pipe" {
    [[ $(installed ldd "$INSTALLED/bin/mrf-sim") == *"$INSTALLED/bin/../lib/libmrf.so.0"* ]]
    installed mrf-sim --model ising --size 6x6 --theta 0.3 --seed 1 | installed mrf-exact | installed mrf-summarize >summary
    near "$(cell coupling mean summary)" 0.3 0.3
}

@test "each page is in its section, and each tool has its completion and the version" {
    for page in "$ROOT"/man/*.[1-8]; do cmp "$page" "$INSTALLED/share/man/man${page##*.}/${page##*/}"; done
    version=$(PKG_CONFIG_PATH=$INSTALLED/lib/pkgconfig pkg-config --modversion mrf)
    for tool in "$INSTALLED"/bin/*; do
        # shellcheck disable=SC2016 # the inner shell expands them
        bash -c '. "$0/$1" && complete -p "$1"' "$INSTALLED/share/bash-completion/completions" "${tool##*/}"
        [ "$("$tool" --version)" = "${tool##*/} $version" ]
    done
}

@test "the installed tutorials find their data and their pictures, and the R package is whole" {
    for tutorial in "$ROOT"/man/*.md; do
        copy=$INSTALLED/share/mrf/man/${tutorial##*/}
        installed bash -ec "$(sed -n 's/^\$ cp /cp /p' "$copy")"
        diff -r data "$ROOT/data"
        rm -r data
        while read -r picture; do ls "${copy%/*}/$picture"; done < <(grep -oP '^!.*\(\K[^)]+' "$copy")
    done
    diff -r -x tests "$INSTALLED/share/mrf/tools/r" "$ROOT/tools/r"
}

@test "the manual's program builds against the installed copy, and prints the posterior mean" {
    sed -n '/^#include <mrf.h>/,/^\.Ed/p' "$INSTALLED/share/man/man3/libmrf.3" | sed '$d; s/\\e/\\/g' >mean.c
    # Only a program that has the sanitizers can load a library that has them.
    sanitizers=$(ldd "$INSTALLED/lib/libmrf.so" | sed -n 's/.*libasan.*/-fsanitize=address,undefined/p')
    eval "cc -std=c99 -Wall -Wextra -pedantic -Werror $sanitizers mean.c -o mean" \
        "$(PKG_CONFIG_PATH=$INSTALLED/lib/pkgconfig pkg-config --cflags --libs mrf)"
    installed ./mean "$INSTALLED/share/mrf/data/florentine-business.tsv" >means
    near "$(awk '$1 == "edges" { print $2 }' means)" -2.254 0.1
    near "$(awk '$1 == "kstar2" { print $2 }' means)" 0.067 0.02
}

@test "the library's public symbols are those of the header" {
    diff <(nm -D --defined-only "$INSTALLED/lib/libmrf.so" | sed -n 's/.* T \(.*\)@@MRF_0$/\1/p' | sort) \
        <(grep -v '^ *\(/\?\*\|typedef\)' "$INSTALLED/include/mrf.h" | grep -oP 'mrf_\w+(?=\()' | sort)
}

@test "DESTDIR stays out of the files, and uninstall removes them all and no other" {
    mkdir -p stage/usr/bin
    touch stage/usr/bin/mrf-other
    make -s -C "$ROOT" install BUILD="$BUILD" PREFIX=/usr DESTDIR="$PWD/stage"
    grep -x prefix=/usr stage/usr/lib/pkgconfig/mrf.pc
    run ! grep -rlF "$PWD/stage" stage
    make -s -C "$ROOT" uninstall BUILD="$BUILD" PREFIX=/usr DESTDIR="$PWD/stage"
    [ "$(find stage ! -type d)" = stage/usr/bin/mrf-other ]
}

@test "the tarball holds the whole source" {
    git -C "$ROOT" ls-files --error-unmatch Makefile || skip "this is not a git checkout"
    make -s -C "$ROOT" dist BUILD="$PWD"
    [ -z "$(comm -13 <(tar -tf mrf-*.tar.gz | cut -d / -f 2- | sort) <(git -C "$ROOT" -c core.quotePath=false ls-files | sort))" ]
}

# offers WORD...: the completions of the last word.
offers() {
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _mrf "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMPREPLY[*]}"
}

@test "completion offers options and their choices, and leaves files to the shell" {
    # shellcheck source=tools/completion.bash
    . "$ROOT/tools/completion.bash"
    [ "$(offers mrf-exact --no)" = '--noise --nodes' ]
    [ "$(offers mrf-exact --out)" = --output ]
    [ "$(offers mrf-exact --noise '')" = 'none flip asymmetric gaussian student reporters binomial poisson' ]
    [ "$(offers mrf-exact --noise = f)" = flip ]
    [ "$(offers mrf-exact --neighbours '')" = '4 8 6 18 26' ]
    [ "$(offers mrf-exact --nodes '')" = '' ]
    [ "$(offers mrf-slurm --detach mrf-p)" = mrf-pmcmc ]
    [ "$(offers mrf-slurm mrf-exchange --dra)" = --draws ]
}
