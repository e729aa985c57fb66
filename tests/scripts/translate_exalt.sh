#!/usr/bin/env bash
# EXALT as a source: fixed and seeded random programs behave the same in M and in USM, and what
# cannot is refused. TRANSLATE_COUNT random programs a direction, from TRANSLATE_SEED.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"
count=${TRANSLATE_COUNT:-8}

# The support files share one set of labels, apart from `initial` and the name that opens each.
twice=$(awk -F '[( ]' 'FNR > 1 && /^[a-z]/ && $1 != "initial" && seen[$1]++' "$root"/backends/source/support/*.m)
[[ -z $twice ]] || fail "a support routine's name is taken: $twice"

agrees() {
    expect 0 translate "$1" --to mumps --verify
    expect 0 translate "$1" --to usm --verify
}

for name in subprograms series forms; do
    agrees "$root/tests/translate/$name.exl"
done
expect 0 translate "$root/tests/translate/input.exl" --to mumps --verify --input "$root/tests/translate/input.in"

# program LINE...
program() {
    printf '      %s\n' "$@" END >program.exl
}

refused() {
    program "${@:2}"
    expect 1 translate program.exl --to usm
    has err "$1"
}
refused 'INPUT cannot' 'INPUT N'
refused 'counting characters' 'PRINT _LEN("é")'
refused 'a REAL outside' 'PRINT 1#50'
refused 'starts at 19 digits' 'FOR I=1000000000000000000,1000000000000000001;{PRINT I}'
refused 'mixture of types' 'PRINT _IF(I>0,"text",1)'
refused 'after a matrix' 'PRINT _A(_A(1),_A(2)),_TAB(9),3'
refused 'rank changes' 'PRINT F(_A(1.,2.))' END 'FUNCTION F(A)' 'FOR I=1,2;{. F=F+A}'

program 'PRINT 1' 'IF 1,{PRINT 2},*'
agrees program.exl

# --verify allows for the last digits of a REAL, and for nothing more.
program 'PRINT .1+.2-.3'
agrees program.exl
program 'PRINT (.1+.2-.3)*1#9'
expect 1 translate program.exl --to mumps --verify
has err 'differs at line 1'

"$patois" run "$root/tests/oracle/randexalt.m" "${TRANSLATE_SEED:-1}" "$count" |
    awk '/^.program/ { close(file); file = "p" $2 ".exl" } { print >file }'
completed=0
for ((n = 1; n <= count; n++)); do
    agrees "p$n.exl"
    ! "$patois" run "p$n.exl" >out 2>err || completed=$((completed + 1))
done
((completed * 2 > count)) || fail "only $completed of $count programs ran to their end"
echo "no difference in $count programs, of which $completed ran to their end"
