#!/usr/bin/env bash
# Runs the R code of each tutorial, and then the README's, which takes up their network. Prints a TAP line.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
R_LIBS=$(mktemp -d)
export R_LIBS
trap 'rm -rf "$R_LIBS"' EXIT
cd "$R_LIBS"
ln -s "$root/data" .

R CMD INSTALL --library=. "$root/tools/r" >log 2>&1
awk '/^```/ { code = $0 == "```r"; next } code' "$root"/man/*.md "$root/README.md" >manual.R
if grep -q 'mrf(' manual.R && Rscript -e 'options(warn = 2); source("manual.R", echo = TRUE)' >log 2>&1; then
    echo "ok - the manual's R code runs with no warning"
else
    echo "not ok - the manual's R code runs with no warning"
    sed 's/^/# /' log
fi
