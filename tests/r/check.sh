#!/usr/bin/env bash
# Builds the R package in $BUILD/r, runs R CMD check on it, and prints the results as TAP lines.
set -euo pipefail
package=$(cd "$(dirname "$0")/../../tools/r" && pwd)
rm -rf "${BUILD:?}/r"
mkdir -p "$BUILD/r"
cd "$BUILD/r"

# An empty repository keeps the check from asking CRAN for its index.
mkdir -p repository/src/contrib
touch repository/src/contrib/PACKAGES
echo 'options(repos = c(CRAN = paste0("file://", Sys.getenv("BUILD"), "/r/repository")))' >profile.R
export R_PROFILE_USER=$PWD/profile.R

R CMD build "$package" >build.log 2>&1 || { cat build.log; exit 1; }
R CMD check --no-manual mrf_*.tar.gz >check.log 2>&1 || true
grep -hE '^(ok|not ok|#) ' mrf.Rcheck/tests/run.Rout* || echo "not ok - the package's tests ran"
if grep -qE '^Status: (OK|[0-9]+ NOTEs?)$' check.log; then
    echo 'ok - R CMD check has no error or warning'
else
    echo 'not ok - R CMD check has no error or warning'
    sed '/ OK$/d; s/^/# /' check.log
fi
