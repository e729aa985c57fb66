#!/usr/bin/env bash
# Seeded random M and USM programs behave the same in each other dialect, and the first few after
# translating back.
# TRANSLATE_COUNT programs a direction, from TRANSLATE_SEED.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"
count=${TRANSLATE_COUNT:-10}
seed=${TRANSLATE_SEED:-1}
returning=$((2 + count / 50))

# Runs a program in an empty folder, and sets `outcome` to its output and exit status.
run() {
    local status=0
    cd data
    "$patois" run "../$1" >../out 2>../err || status=$?
    set -- *
    [[ ! -e $1 ]] || rm -- "$@"
    cd ..
    IFS= read -r -d '' outcome <out || true
    outcome="${outcome%$'\n'} status $status"
}

# agrees FILE NEW: the file translates, and the new one has the `wanted` outcome.
agrees() {
    "$patois" translate "$1" --to "${dialects[${2#*.}]}" >"$2" 2>err && run "$2" && [[ $outcome == "$wanted" ]]
}

# compare EXTENSION EXTENSION...: the programs are on standard input.
compare() {
    awk -v extension="$1" '/^.program [0-9]/ { close(file); file = "p" $2 "." extension } { print >file }'
    local completed=0 n target
    for ((n = 1; n <= count; n++)); do
        run "p$n.$1"
        wanted=$outcome
        [[ $wanted != *"status 0" ]] || completed=$((completed + 1))
        for target in "${@:2}"; do
            agrees "p$n.$1" "there.$target" || fail "program $n of seed $seed differs in .$target: $(<"p$n.$1")"
            # Data files have no way back.
            [[ $n -gt $returning || $1$target == um ]] || agrees "there.$target" "back.$1" ||
                fail "program $n of seed $seed differs after .$target: $(<"p$n.$1")"
        done
    done
    ((completed * 2 > count)) || fail "only $completed of $count programs ran to their end"
    echo "$1 to ${*:2}: no difference in $count programs, of which $completed ran to their end"
}

declare -A dialects=([m]=mumps [u]=usm [exl]=exalt)
mkdir data
"$patois" run "$root/tests/oracle/randtranslate.m" "$seed" "$count" | compare m u exl
printf '%s|%s|0' "$seed" "$count" >SETTINGS
"$patois" run "$root/tests/oracle/randusm.u" | compare u exl
printf '%s|%s|1' "$seed" "$count" >SETTINGS
"$patois" run "$root/tests/oracle/randusm.u" | compare u m
