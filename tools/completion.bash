# Bash completion for the mrf tools. Options and their choices come from each tool's --help.

# _mrf_choices TOOL OPTION: the fixed words among the values that the option takes.
_mrf_choices() {
    "$1" --help 2>/dev/null | awk -v option="$2" '
        { sub(/^  (-., )?/, "") }
        $1 == option && $2 ~ /\|/ {
            count = split($2, words, "|")
            for (i = 1; i <= count; i++) if (words[i] !~ /[A-Z]/) print words[i]
        }'
}

_mrf() {
    local tool=${1/#\~\//$HOME/} word=$2 option=$3 candidates before
    if [[ $option == = ]]; then option=${COMP_WORDS[COMP_CWORD - 2]}; fi
    if [[ $word == = ]]; then word=; fi
    if [[ $tool == *mrf-slurm ]]; then
        for before in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
            case $before in mrf-exchange | mrf-pmcmc) tool=$before ;; esac
        done
    fi

    if [[ $word == -* ]]; then
        candidates=$("$tool" --help 2>/dev/null | sed -nE 's/^  (-., )?(--[a-z-]+).*/\2/p')
    elif [[ $tool == *mrf-slurm ]]; then
        candidates='mrf-exchange mrf-pmcmc'
    else
        candidates=$(_mrf_choices "$tool" "$option")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$candidates" -- "$word")
}

# Where nothing is offered, the shell completes file names.
complete -o default -F _mrf mrf-{sim,gibbs,smc,exchange,pmcmc,abcsmc,summarize,exact,convert,plot,slurm}
