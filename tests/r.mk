# The R package: R CMD check, with its tests. R and its packages are installed if they are missing.

.PHONY: test-r
test-r: all
	@tests/r/setup.sh
	@BUILD='$(abspath $(BUILD))' tests/run.sh tests/r/check.sh tests/r/tutorials.sh
