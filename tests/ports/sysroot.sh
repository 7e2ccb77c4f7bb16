#!/usr/bin/env bash
# sysroot.sh FOLDER: unpacks Debian's arm64 GSL and zlib there. They cannot be installed beside the
# machine's own, and apt is given lists of its own, so that the system stays as it is.
set -euo pipefail
work=$(realpath -m "$1.part")
rm -rf "$work"
mkdir -p "$work"/{lists/partial,root}
cd "$work"
apt=(-qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)"
    -o Dir::State::Lists="$work/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$work")
apt-get "${apt[@]}" update
gsl=$(apt-cache "${apt[@]}" depends libgsl-dev | sed -nE 's/ *Depends: (libgsl[0-9]+)$/\1/p')
apt-get "${apt[@]}" download libgsl-dev zlib1g-dev "$gsl" libgslcblas0 zlib1g libc6
# Of the C library only iconv's modules are wanted, which the cross compiler's copy lacks.
dpkg-deb --fsys-tarfile libc6_*.deb | tar -x -C root --wildcards '*/gconv/*'
rm libc6_*.deb
for package in *.deb; do dpkg-deb --extract "$package" root; done
# Some links are absolute.
find root -type l -lname '/*' | while read -r link; do ln -sfr "root$(readlink "$link")" "$link"; done
mv root "${work%.part}"
rm -rf "$work"
