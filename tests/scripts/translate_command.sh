#!/usr/bin/env bash
# The command line of `patois translate`, its refusals, and how its output reads.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

cat >refused.m <<'END'
refused ; several things that no other dialect has
 set ^total=1
 read code xecute code
 lock +x do ^missing
 quit
unused job refused quit
END
echo kept >old.u
expect 1 translate refused.m --to usm -o old.u
has err 'refused.m:2:2: error: globals' 'refused.m:3:' 'built at run time' 'refused.m:4:' locks \
    'routine missing was not found' '[untranslatable]'
lacks err jobs
is old.u kept
expect 1 translate refused.m -o new.exl
[[ ! -e new.exl ]] || fail "a refusal wrote a file"

refuses() {
    printf '%s\n' "$3" >"$1"
    expect 1 translate "$1" --to "$2"
    has err "$4" '[untranslatable]'
    is out ''
}
# shellcheck disable=SC2016
{
    refuses p.m usm ' write $char(0)' 'character 0'
    refuses p.m exalt ' set $etrap="quit"' '$ETRAP'
    refuses p.m usm ' set x="write 1" for i=1:1:2 xecute x set x="write 2"' 'built at run time'
    refuses p.m usm ' set x="xecute x" xecute x' 'built at run time'
    refuses p.m usm $' goto in\n do\nin . quit' 'into a block'
}
refuses p.u exalt 'STOCK% .TestPrint' 'data files'
refuses p.u mumps '"Hello" .Screen' 'terminal'
refuses p.exl mumps '      PRINT _ZETA(2.)' 'special functions'

# Nesting that only the target forbids, and a string too long for one line of M.
{
    echo ' set x=1'
    printf ' %s write x\n' "$(printf 'if x %.0s' {1..250})"
} >deep.m
expect 1 translate deep.m --to usm
has err 'deep.m cannot be translated to USM'
printf '"%s" .TestPrint\n' "$(printf 'a\\09%.0s' {1..3000})" >long.u
expect 0 translate long.u --to mumps --verify
(($(wc -L <out) < 2000)) || fail "a line of M is too long"

# Wrong calls.
echo '1 .TestPrint' >one.u
expect 2 translate one.u
expect 2 translate one.u --to cobol
expect 2 translate one.u --to usm
expect 2 translate absent.u --to mumps
expect 2 translate one.u --to mumps -o one.u
expect 2 translate one.u --to mumps --input one.u
expect 1 translate one.u --to mumps -o absent/one.m
expect 1 translate one.u --to mumps --verify --input absent
echo '1 2' '.+ 3' >bad.u
expect 1 translate bad.u --to mumps
has err 'bad.u:1:'
expect 0 translate -d usm - --to mumps <one.u
has out 'write 1,!'

# Routines come from -r too, also for --verify.
mkdir library
echo 'far() quit "found"' >library/far.m
# shellcheck disable=SC2016
echo ' write $$far^far(),!' >near.m
expect 0 translate near.m --to usm -r library --verify
has out '"found"'

# --verify gives both the same input, and notices a difference: here, that of 18 decimal digits.
printf '      INPUT N\n      PRINT N*2\n      END\n' >twice.exl
echo 21 >number
expect 0 translate twice.exl --to mumps --verify --input number
printf '      PRINT 1.+1#-17>1.,(1.+1#-17)-1.\n      END\n' >inexact.exl
expect 1 translate inexact.exl --verify -o inexact.m
has err 'differs at line 1' 0.0
[[ ! -e inexact.m ]] || fail "a translation that differs was written"

# Names, comments and loops are kept, and only the support that is used comes along.
expect 0 translate "$root/tests/cases/usm/luhn.u" --to mumps
has out 'card number check digits' 'Luhn(card)' 'for i=n:-1:1 do'
lacks out bitand
lacks out goto

# The manual shows what the translator really writes.
sed -n '/^<!-- example -->/,/^## /p' "$root/docs/translation.md" | awk '/^```/ { n++; next } n % 2 { print >("shown" n) }'
cp shown1 squares.m
expect 0 translate squares.m --to usm
cmp out shown3 || fail "the USM in docs/translation.md is out of date"
expect 0 translate squares.m --to exalt
cmp out shown5 || fail "the EXALT in docs/translation.md is out of date"
