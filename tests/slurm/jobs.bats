#!/usr/bin/env bats
# These need the two nodes of cluster.sh.
# shellcheck disable=SC2154 # bats sets stderr
load ../cli/common

SHORT=(mrf-exchange "$DATA/grid-patchy.tsv" --noise flip --draws 200)
# Long enough to be killed on the way.
LONG=(mrf-exchange "$DATA/grid-patchy.tsv" --noise flip --draws 2000 --aux-sweeps 100 --chains 8 --seed 2)

teardown() {
    scancel --me
}

# soon COMMAND...: waits until it succeeds.
soon() {
    local deadline=$((SECONDS + 600))
    until "$@"; do
        ((SECONDS < deadline)) || return
        sleep 0.1
    done
}

queue_is_empty() {
    [ -z "$(squeue --noheader)" ]
}

is_waiting() {
    [ "$(squeue --noheader --format %T --jobs "$1")" = PENDING ]
}

# same FILE FILE: in their rows and their notes.
same() {
    cmp <(mrf-convert "$1") <(mrf-convert "$2")
}

@test "eight chains over two nodes are the fit of one machine" {
    local completed=${SLURM_CONF%/*}/completed
    mrf-slurm --sbatch=--job-name=eight "${SHORT[@]}" --chains 8 --seed 1 -o spread.tsv
    "${SHORT[@]}" --chains 8 --seed 1 -o whole.tsv
    same spread.tsv whole.tsv
    [ "$(ls)" = $'spread.tsv\nwhole.tsv' ]
    [ "$(grep 'Name=eight .*ArrayTaskId' "$completed" | grep -o 'NodeList=[a-z]*' | sort -u | wc -l)" -eq 2 ]
}

@test "tasks may share chains unevenly, hidden fields are merged too, and a drawn seed is recorded" {
    local name="50%j 'of' \$(it)"
    cp "$DATA/grid-gaps.tsv" "$name.data"
    mrf-slurm --jobs 2 mrf-pmcmc "$name.data" --draws=20 --chains=5 --latent "$name.mrf" -o"$name.tsv"
    mrf-pmcmc "$name.data" --draws 20 --chains 5 --latent hidden.mrf -o whole.tsv \
        --seed "$(sed -n 's/^#note\tseed\t//p' "$name.tsv")"
    same "$name.tsv" whole.tsv
    same "$name.mrf" hidden.mrf
}

@test "a task that is killed and requeued carries on to the same rows" {
    mrf-slurm --detach "${LONG[@]}" --checkpoint-interval 0.1 -o spread.tsv
    task=$(cut -d , -f 1 spread.tsv.parts/queued)_3
    soon test -e spread.tsv.parts/3.checkpoint
    scontrol requeue "$task"
    soon is_waiting "$task"
    [ ! -e spread.tsv.parts/3.mrf ]
    scontrol update JobId="$task" StartTime=now
    soon queue_is_empty
    "${LONG[@]}" -o whole.tsv
    same spread.tsv whole.tsv
}

@test "after a task is lost, the same command runs that task alone, and another is refused" {
    fit=("${LONG[@]}" --checkpoint-interval 0.1 -o spread.tsv)
    mrf-slurm "${fit[@]}" 2>first.log 3>&- &
    soon test -e spread.tsv.parts/2.checkpoint
    scancel --signal KILL --batch "$(cut -d , -f 1 spread.tsv.parts/queued)_2"
    refused 1 'still queued or running' mrf-slurm "${fit[@]}"
    wait $! || ended=$?
    [ "$ended" -eq 1 ]
    grep 'unfinished tasks: 2;' first.log
    [ ! -e spread.tsv ]

    refused 1 'another fit' mrf-slurm "${fit[@]}" --seed 3
    mrf-slurm --sbatch=--job-name=again "${fit[@]}"
    [ "$(grep -c 'Name=again .*ArrayTaskId' "${SLURM_CONF%/*}/completed")" -eq 1 ]
    "${LONG[@]}" -o whole.tsv
    same spread.tsv whole.tsv
}

@test "a task's error reaches the user, once, and the mended command runs" {
    printf '1 0\n1\n' >ragged.tsv
    run --separate-stderr mrf-slurm mrf-exchange ragged.tsv --model ising -o fit.tsv
    [ "$status" -eq 1 ]
    [ "$(grep -c '^mrf-exchange: ragged.tsv' <<<"$stderr")" -eq 1 ]
    mrf-slurm "${SHORT[@]}" -o fit.tsv
    [ -s fit.tsv ]
}

@test "a pipeline's jobs go to the nodes, and give the same table" {
    small=(CALIBRATION_CASES=grid-exchange CALIBRATION_BATCHES=2 CALIBRATION_BATCH=2)
    make -C "$ROOT" -j 4 BUILD="$BUILD" "${small[@]}" CALIBRATION="$PWD/there" \
        RUN='srun --job-name=piped' "$PWD/there/grid-exchange.tsv"
    make -C "$ROOT" BUILD="$BUILD" "${small[@]}" CALIBRATION="$PWD/here" "$PWD/here/grid-exchange.tsv"
    cmp {there,here}/grid-exchange.tsv
    soon queue_is_empty
    [ "$(grep -c 'Name=piped ' "${SLURM_CONF%/*}/completed")" -eq 2 ]
}
