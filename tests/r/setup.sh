#!/bin/sh
# Installs Debian's R, and the packages that tools/r uses, where they are missing.
set -eu

missing=
for package in processx png network igraph posterior; do
    Rscript -e "quit(status = !nzchar(system.file(package = '$package')))" >/dev/null 2>&1 ||
        missing="$missing r-cran-$package"
done
[ -n "$missing" ] || exit 0

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
    command -v apt-get >/dev/null && as_root apt-get update &&
        as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
}

# shellcheck disable=SC2086 # each package is a word
if ! install_packages $missing; then
    echo "test-r: cannot install packages here; ask for these (Debian's names):$missing" >&2
    exit 1
fi
