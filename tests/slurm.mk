# mrf-slurm on a real Slurm of two nodes, which is started for the tests. It needs root.

.PHONY: test-slurm
test-slurm: all
	@BUILD='$(abspath $(BUILD))' tests/slurm/cluster.sh tests/run.sh tests/slurm/jobs.bats
