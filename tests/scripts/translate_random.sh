#!/usr/bin/env bash
# Seeded random M and USM programs behave the same in each other dialect, and the first few after
# translating back.
# TRANSLATE_COUNT programs a direction, from TRANSLATE_SEED.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"
count=${TRANSLATE_COUNT:-6}
seed=${TRANSLATE_SEED:-1}
returning=$((2 + count / 20))

# compare EXTENSION EXTENSION...: the programs are on standard input.
compare() {
    awk -v extension="$1" '/^.program [0-9]/ { close(file); file = "p" $2 "." extension } { print >file }'
    local completed=0 n target back
    for ((n = 1; n <= count; n++)); do
        for target in "${@:2}"; do
            # Files have no way back.
            back=$1
            [[ $n -le $returning && $1$target != um ]] || back=
            { "$patois" translate "p$n.$1" -o "there.$target" --verify &&
                { [[ -z $back ]] || "$patois" translate "there.$target" -o "back.$back" --verify; }; } 2>err ||
                fail "program $n of seed $seed differs in .$target: $(<"p$n.$1")"
        done
        mkdir "run$n"
        if (cd "run$n" && "$patois" run "../p$n.$1" >/dev/null 2>&1); then completed=$((completed + 1)); fi
        rm -r "run$n"
    done
    ((completed * 2 > count)) || fail "only $completed of $count programs ran to their end"
    echo "$1 to ${*:2}: no difference in $count programs, of which $completed ran to their end"
}

"$patois" run "$root/tests/oracle/randtranslate.m" "$seed" "$count" | compare m u exl
printf '%s|%s|0' "$seed" "$count" >SETTINGS
"$patois" run "$root/tests/oracle/randusm.u" | compare u exl
printf '%s|%s|1' "$seed" "$count" >SETTINGS
"$patois" run "$root/tests/oracle/randusm.u" | compare u m
