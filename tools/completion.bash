# shellcheck shell=bash
# Completion for patois. Its commands and options come from its own help.

_patois_values() {
    case $1 in
    *' -d' | *' --dialect' | 'translate --to' | 'grammar grammar') echo mumps usm exalt ;;
    *' --std') echo 1976 1984 1990 1995 mdc gtm 2005 ;;
    *' --charset') echo utf-8 ;;
    'check --format') echo text json sarif ;;
    'conform --format') echo text tap junit ;;
    'grammar --format') echo ebnf html ;;
    'dump dump') echo tokens ast ir bytecode ;;
    'db db') echo load dump verify backup ;;
    esac
}

_patois() {
    local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} words
    if ((COMP_CWORD == 1)); then
        words=$("$program" --help | sed -n '/^commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
        words+=' --help --version'
    elif [[ $word == -* ]]; then
        words=$("$program" "$command" --help 2>/dev/null |
            sed -n '/^options:/,/^$/s/^  .\{4\}\(--[a-z-]*\) .*/\1/p')
    else
        words=$(_patois_values "$command $previous")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

# With no word to offer, bash completes file names.
complete -o default -F _patois patois
