#!/usr/bin/env bash
# Spreads a fit's chains over a Slurm job array, and merges the parts in a job that follows it.
set -euo pipefail
words=()

usage() {
    cat <<'END'
Usage: mrf-slurm [OPTION]... SAMPLER DATA... [SAMPLER'S OPTION]... -o FILE
Spread the chains of mrf-exchange or mrf-pmcmc over a Slurm job array, and merge them.

  --jobs N                  share the chains among N tasks (default: one for each)
  --sbatch OPTION           give an option to sbatch, as in --sbatch=--time=60; may be repeated
  --detach                  submit the jobs, and do not wait for them
  -h, --help                show this help
  --version                 show the version

The manual: man mrf-slurm
END
}

# fail STATUS MESSAGE
fail() {
    echo "mrf-slurm: $2" >&2
    exit "$1"
}

# parse GETOPT_ARGUMENT...: sets `words` to the options, each apart from its value, then -- and the rest.
parse() {
    local quoted
    quoted=$(getopt -n mrf-slurm "$@" 2>&1) || fail 2 "$(sed -n '1s/^mrf-slurm: //p' <<<"$quoted"); see --help"
    eval "words=($quoted)"
}

read_own_options() {
    parse -o +h -l jobs:,sbatch:,detach,help,version -- "$@"
    set -- "${words[@]}"
    jobs='' detach='' requests=()
    while [ "$1" != -- ]; do
        case $1 in
        --jobs)
            [[ $2 =~ ^[1-9][0-9]{0,5}$ ]] || fail 2 "--jobs cannot be '$2'; use a whole number from 1"
            jobs=$2 && shift
            ;;
        --sbatch) requests+=("$2") && shift ;;
        --detach) detach=yes ;;
        --version) echo "mrf-slurm @VERSION@" && exit ;;
        *) usage && exit ;;
        esac
        shift
    done
    fit=("${@:2}")
}

# Jobs name their programs in full. Those beside this script come first, being of its release.
find_programs() {
    local search
    search=$(dirname "$(realpath "$0")"):$PATH
    case ${1##*/} in
    mrf-exchange | mrf-pmcmc) ;;
    *) fail 2 "name mrf-exchange or mrf-pmcmc, and then its arguments; see --help" ;;
    esac
    sampler=$(PATH=$search command -v "$1") || fail 1 "cannot find $1; check PATH"
    convert=$(PATH=$search command -v mrf-convert) || fail 1 "cannot find mrf-convert; check PATH"
}

# Takes out the sampler's options that differ between tasks, and leaves the rest in `settings`.
read_fit() {
    local spellings
    "$sampler" --version "$@" >/dev/null </dev/null
    spellings=$("$sampler" --help | sed -nE 's/^  (-., )?--([a-z-]+) [^ ].*/\2:/p; s/^  (-., )?--([a-z-]+).*/\2/p')
    parse -o o:h -l "${spellings//$'\n'/,}" -- "$@"
    set -- "${words[@]}"
    chains=4 seed='' output='' latent='' encoding=() settings=()
    while [ "$1" != -- ]; do
        case $1 in
        --chains) chains=$(LC_ALL=C printf %.0f "$2") && shift ;;
        --seed) seed=$2 && shift ;;
        -o | --output) output=$2 && shift ;;
        --latent) latent=$2 && shift ;;
        --binary) encoding=(--binary) ;;
        --ess) fail 2 "--ess needs all the chains in one process; give --draws" ;;
        --checkpoint | --first-chain) fail 2 "each task is given its own $1; leave it out" ;;
        *) if grep -qxF -- "${1#--}:" <<<"$spellings"; then settings+=("$1=$2") && shift; else settings+=("$1"); fi ;;
        esac
        shift
    done
    data=("${@:2}")
    [[ ${output:--} != - && $latent != - ]] || fail 2 "jobs cannot write to standard output; give -o FILE"
    for file in "${data[@]:--}"; do
        [[ $file != - && $file != /dev/* && -f $file ]] || fail 1 "$file: jobs need their data in a file that every node can read"
    done
    jobs=$((${jobs:-chains} < chains ? ${jobs:-chains} : chains))
}

# The command of a task, which finds its chains from its number.
# shellcheck disable=SC2016 # the task expands them
task_script() {
    printf '#!/usr/bin/env bash\ncd %q || exit\nseed=%q\n' "$PWD" "$seed"
    printf 'part=%q/$SLURM_ARRAY_TASK_ID\n' "$folder"
    printf 'before=$(((SLURM_ARRAY_TASK_ID - 1) * %d / %d))\n' "$chains" "$jobs"
    printf 'last=$((SLURM_ARRAY_TASK_ID * %d / %d))\n' "$chains" "$jobs"
    printf 'exec %q --threads "${SLURM_CPUS_PER_TASK:-1}"' "$sampler"
    for word in "${settings[@]}"; do printf ' %q' "$word"; done
    printf ' --seed "$seed" --first-chain $((before + 1)) --chains $((last - before))'
    printf ' --checkpoint "$part.checkpoint" -o "$part.mrf"%s --' "${latent:+ --latent \"\$part.latent.mrf\"}"
    printf ' %q' "${data[@]}"
    echo
}

# Once the result is whole, only the logs and the cluster's name stay.
# shellcheck disable=SC2016 # the job expands them
merge_script() {
    printf '#!/usr/bin/env bash\nset -e\ncd %q\nfolder=%q\n' "$PWD" "$folder"
    if [ -n "$latent" ]; then printf '%q "$folder"/{1..%d}.latent.mrf -o %q\n' "$convert" "$jobs" "$latent"; fi
    printf '%q "$folder"/{1..%d}.mrf -o %q %s\n' "$convert" "$jobs" "$output" "${encoding[*]}"
    printf 'rm -f "$folder"/{*.mrf,*.checkpoint*,task,queued}\n'
}

# on_cluster COMMAND...: names the cluster that took the first job, last, so that it overrides a list.
on_cluster() {
    if [ -s "$folder/cluster" ]; then "$@" "--clusters=$(<"$folder/cluster")"; else "$@"; fi
}

# states JOBS: a line for each that is queued or running. Some releases head these with the cluster.
states() {
    LC_ALL=C on_cluster squeue --noheader --format %T --jobs "$1" | sed '/^CLUSTER: /d'
}

# Makes the folder, or takes up that of an earlier run of the same command, with its seed.
prepare_folder() {
    folder=$(realpath -ms -- "$output").parts
    [[ $folder != *\\* ]] || fail 2 "$folder: Slurm cannot write logs under a name with a backslash; choose another -o"
    [ -d "$folder" ] || mkdir "$folder" 2>/dev/null || fail 1 "$folder: cannot make it; check the path of -o"
    if [ -s "$folder/queued" ] && [ -n "$(states "$(<"$folder/queued")" 2>/dev/null)" ]; then
        fail 1 "$folder: its jobs ($(<"$folder/queued")) are still queued or running; wait for them, or scancel them"
    fi
    if [ -n "$(find "$folder" -name '*.checkpoint' -o -name '*.mrf')" ]; then
        seed=${seed:-$(sed -n 's/^seed=//p' "$folder/task")}
        task_script | cmp -s - "$folder/task" ||
            fail 1 "$folder holds parts of another fit; run that command again, or remove the folder"
    else
        seed=${seed:-$(($(od -An -N4 -tu4 /dev/urandom)))}
        task_script >"$folder/task"
        rm -f "$folder"/*.log
    fi
    rm -f "$folder/merge.log"
}

unfinished_tasks() {
    for ((task = 1; task <= jobs; task++)); do
        [[ -e $folder/$task.mrf && (-z $latent || -e $folder/$task.latent.mrf) ]] || echo "$task"
    done | paste -sd ,
}

# submit SBATCH_OPTION... <SCRIPT: prints the job's number, and adds it to the list of those queued.
# Under --clusters, sbatch answers NUMBER;CLUSTER, and the number means nothing elsewhere.
submit() {
    local job
    job=$(on_cluster sbatch --parsable --job-name "${sampler##*/}" --requeue "${requests[@]}" "$@") ||
        fail 1 "sbatch refused the job; see its message, and --sbatch"
    if [[ $job == *\;* ]]; then echo "${job#*;}" >"$folder/cluster"; fi
    printf '%s,' "${job%%;*}" >>"$folder/queued"
    echo "${job%%;*}"
}

submit_jobs() {
    local tasks array after=()
    tasks=$(unfinished_tasks)
    : >"$folder/queued"
    rm -f "$folder/cluster"
    if [ -n "$tasks" ]; then
        for task in ${tasks//,/ }; do rm -f "$folder/$task.log"; done
        array=$(submit --array "$tasks" --output "${folder//%/%%}/%a.log" <"$folder/task")
        after=(--dependency "afterany:$array")
    fi
    merge=$(merge_script | submit "${after[@]}" --output "${folder//%/%%}/merge.log")
}

# Asks less and less often. A controller that does not answer has not lost the job.
wait_for_merge() {
    local pause=1 answer
    while sleep "$pause"; do
        if answer=$(states "$merge" 2>&1); then
            [ -n "$answer" ] || return 0
        elif [[ $answer == *"Invalid job id"* ]]; then
            return 0
        fi
        pause=$((SECONDS < 300 ? 1 + SECONDS / 10 : 30))
    done
}

# Passes on what the jobs said, once each.
report() {
    local tasks
    if [ -e "$folder/task" ]; then tasks=$(unfinished_tasks); fi
    cat "$folder"/[0-9]*.log 2>/dev/null | awk '!said[$0]++' >&2 || true
    [ -z "${tasks:-}" ] || fail 1 "unfinished tasks: $tasks; the same command carries on from their checkpoints in $folder"
    cat "$folder/merge.log" >&2 2>/dev/null || true
    [ ! -e "$folder/task" ] || fail 1 "the parts in $folder were not merged; the same command tries again"
    rm -f "$folder"/*.log "$folder/cluster"
    rmdir "$folder" 2>/dev/null || true
}

read_own_options "$@"
find_programs "${fit[0]:-}"
read_fit "${fit[@]:1}"
command -v sbatch >/dev/null || fail 1 "cannot find sbatch; run this on a Slurm cluster's login node"
prepare_folder
submit_jobs
if [ -n "$detach" ]; then
    echo "$merge"
else
    wait_for_merge
    report
fi
