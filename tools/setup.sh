#!/bin/sh
# Installs what is missing for building, plotting and testing; with --dev, the linters, the
# sanitizers' compiler, R's posterior and nibabel too. Where it cannot, it names the packages.
set -eu

# A row for each need: how to look for it, then its package under apt, dnf and pacman (- for none).
needs='
command:cc gcc gcc gcc
header:stdio.h libc6-dev glibc-devel glibc
command:pkg-config pkg-config pkgconf-pkg-config pkgconf
header:gsl/gsl_rng.h libgsl-dev gsl-devel gsl
header:zlib.h zlib1g-dev zlib-devel zlib
header:png.h libpng-dev libpng-devel libpng
header:expat.h libexpat1-dev expat-devel expat
header:zip.h libzip-dev libzip-devel libzip
header:tiffio.h libtiff-dev libtiff-devel libtiff
header:jpeglib.h libjpeg-dev libjpeg-turbo-devel libjpeg-turbo
command:gnuplot gnuplot-nox gnuplot gnuplot
command:bats bats bats bats'
developer_needs='
command:clang clang clang clang
command:clang-format clang-format clang-tools-extra clang
command:clang-tidy clang-tidy clang-tools-extra clang
command:shellcheck shellcheck ShellCheck shellcheck
command:mandoc mandoc mandoc mandoc
fuzzer:clang libclang-rt-dev compiler-rt compiler-rt
r:posterior r-cran-posterior R r
python:nibabel python3-nibabel python3-nibabel -'
[ "${1:-}" != --dev ] || needs="$needs$developer_needs"

present() {
    case $1 in
    command:*) command -v "${1#*:}" ;;
    header:*) echo "#include <${1#*:}>" | cc -E - ;;
    fuzzer:*) ls "$(clang -print-runtime-dir)"/libclang_rt.fuzzer* ;;
    r:*) Rscript -e "library(${1#*:})" ;;
    python:*) /usr/bin/python3 -c "import ${1#*:}" ;;
    esac >/dev/null 2>&1 </dev/null
}

manager='apt-get'
for candidate in pacman dnf apt-get; do
    if present "command:$candidate"; then manager=$candidate; fi
done

missing=$(echo "$needs" | while read -r need apt dnf pacman; do
    if [ -z "$need" ] || present "$need"; then continue; fi
    case $manager in
    dnf) printf ' %s' "$dnf" ;;
    pacman) [ "$pacman" = - ] || printf ' %s' "$pacman" ;;
    *) printf ' %s' "$apt" ;;
    esac
done)
[ -n "$missing" ] || exit 0

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else present command:sudo && sudo "$@"; fi
}

install_packages() {
    present "command:$manager" || return 1
    case $manager in
    dnf) as_root dnf install -y "$@" ;;
    pacman) as_root pacman -S --needed --noconfirm "$@" ;;
    *) as_root apt-get update &&
        as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@" ;;
    esac
}

# shellcheck disable=SC2086 # each package is a word
if ! install_packages $missing; then
    echo "setup: cannot install packages here; ask for these ($manager's names):$missing" >&2
    exit 1
fi
