#!/usr/bin/env bats
# What mrf-slurm refuses before it calls Slurm. `make test-slurm` runs its jobs.
load common

@test "a fit that cannot be spread is refused, and leaves nothing" {
    fit=(mrf-exchange "$DATA/grid-paper.tsv")
    refused 2 'name mrf-exchange or mrf-pmcmc' mrf-slurm mrf-abcsmc "$DATA/grid-paper.tsv" -o fit.tsv
    refused 2 'give -o FILE' mrf-slurm "${fit[@]}"
    refused 2 'give --draws' mrf-slurm "${fit[@]}" --ess=400 -o fit.tsv
    refused 2 'its own --checkpoint' mrf-slurm "${fit[@]}" --checkpoint saved -o fit.tsv
    refused 2 "--chains cannot be 'many'" mrf-slurm "${fit[@]}" --chains many -o fit.tsv
    refused 2 "--jobs cannot be '0'" mrf-slurm --jobs 0 "${fit[@]}" -o fit.tsv
    refused 2 --array mrf-slurm --array 3 "${fit[@]}" -o fit.tsv
    refused 1 'absent.tsv: jobs need their data in a file' mrf-slurm mrf-exchange absent.tsv -o fit.tsv
    refused 1 'jobs need their data in a file' mrf-slurm mrf-exchange -o fit.tsv
    [ -z "$(find . -name 'fit*')" ]
}

@test "jobs are followed on the cluster that took them" {
    mkdir bin
    cat >bin/sbatch <<'END'
#!/usr/bin/env bash
echo "sbatch $*" >>calls
cat >"job-$(wc -l <calls)" && echo '41;north'
END
    cat >bin/squeue <<'END'
#!/usr/bin/env bash
echo "squeue $*" >>calls
SLURM_ARRAY_TASK_ID=1 bash job-1 && bash job-2
echo 'CLUSTER: north'
END
    chmod +x bin/*
    PATH=$PWD/bin:$PATH timeout 60 mrf-slurm --jobs 1 --sbatch=--clusters=south,north \
        mrf-exchange "$DATA/grid-paper.tsv" --draws 200 --seed 1 -o fit.tsv
    grep -x 'sbatch .*afterany:41 .*--clusters=north' calls
    grep -x 'squeue .*--jobs 41 --clusters=north' calls
    [ "$(find . -name 'fit*')" = ./fit.tsv ]
}
