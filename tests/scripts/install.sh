#!/usr/bin/env bash
# An installed Patois has its manual and completion, and needs nothing from the source tree.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

cmake --install "$(dirname "$patois")" --prefix "$scratch/usr" >out
patois=$scratch/usr/bin/patois
examples=usr/share/doc/patois/examples

expect 0 run "$examples/change.u"
is out $'2 x 100\n3 x 25\n1 x 10\n2 x 1'
expect 0 run "$examples/squares.exl"
is out $'1 4 9 16 25 36 49 64 81 100\n385\n25 36 49 64 81 100'
expect 0 run "$examples/words.m"
has out 'and     2' 'the     3'
mv out expected
expect 0 translate "$examples/words.m" --to usm -o words.u
expect 0 run words.u
cmp -s out expected || fail "the translation's output differs"

MANWIDTH=200 man --warnings --local-file usr/share/man/man1/patois.1.gz >out 2>err
is err ''
has out 'patois conform' '--baseline FILE' 'PATOIS_DB'

# shellcheck source=tools/completion.bash
source usr/share/bash-completion/completions/patois
completes() {
    read -r -a COMP_WORDS <<<"patois $1"
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    _patois "$patois" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    [[ ${COMPREPLY[*]} == "$2" ]] || fail "'$1' completes to '${COMPREPLY[*]}'"
}
completes c 'check conform'
completes 'check --ba' --baseline
completes 'run -d e' exalt
completes 'conform --format t' 'text tap'
