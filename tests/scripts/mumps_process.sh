#!/usr/bin/env bash
# An M process from outside: routine search, signals, failing output and --restricted.
# shellcheck disable=SC2016 # The dollar signs in single quotes are M's.
set -euo pipefail
patois=$(realpath "$1")
examples=$(realpath "$(dirname "$0")/../../examples")
unset PATOIS_DB PATOIS_ROUTINES
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/in"
cd "$work/in"

# check EXPECTED COMMAND...: its output, errors and exit status together contain the text.
check() {
  local wanted=$1 got status=0
  shift
  got=$("$@" 2>&1) || status=$?
  if [[ "$got status=$status" != *"$wanted"* ]]; then
    printf '%s\n  wanted: %s\n  got: %s status=%s\n' "$*" "$wanted" "$got" "$status" >&2
    exit 1
  fi
}

m() {
  "$patois" eval -d mumps "$@"
}

mkdir 'one é' two
echo 'hi(x) write "first ",$stack," ",$zcmdline' >'one é/_a.m'
echo 'hi write "second"' >two/%a.m
check 'first 0 p q status=0' env PATOIS_ROUTINES=two "$patois" run -r 'one é' hi^%a p q
check 'second status=0' env PATOIS_ROUTINES=none:two "$patois" run ^%a
check "no routine named '%a'" "$patois" run ^%a
check 'status=2' "$patois" run -r none ^%a
check 'status=2' m --sync maybe quit
check 'status=3' m 'zhalt 3'
check 'status=255' m 'zhalt 256'
check '4 status=0' m --charset utf-8 'write "日本",$x'
check ',M9,Z150373210,' m --std gtm 'set $etrap="write $ecode halt" write 1/0'

echo 'v write 1' >v.m
check '12 status=0' m 'do ^v open "v.m":newversion use "v.m" write "v write 2" close "v.m" zlink "v" do ^v'

printf 'u set $etrap="set x=1" do deep\ndeep write 1/0\n' >u.m
check 'u.m:2:' "$patois" run u.m

check 'status=143' m 'set ^t=1 tstart  set ^t=2 if $zsigproc($job,"TERM")=0 hang 30'
check '1 status=0' m 'write ^t'
check 'status=143' m 'set ^t=3 if $zsigproc($job,"TERM")=0 for  set x=1'
check '3 status=0' m 'write ^t'
check '1 status=0' m 'set $zinterrupt="set x=$zininterrupt" if $zsigproc($job,"USR1")=0 write x'
check '0 status=0' m 'set $zinterrupt="zgoto 1" xecute "if $zsigproc($job,10)=0 halt" write $zininterrupt'
check 'ZSTACKOFLOW' m 'set $etrap="quit",x="xecute x" xecute x'
check '<eval>:1:1: error' m 'set $etrap="write 1/0",x="xecute x" xecute x'

full() {
  m "$@" >/dev/full
}
check 'No space left' full 'write 1'
check 'status=1' full 'set $etrap="set $ecode=""""" for  xecute "write 1"'
check 'No space left' m 'open "/dev/full" use "/dev/full" write 1 close "/dev/full"'
check 'status=1' m 'open "/dev/full" use "/dev/full" write 1'

echo 'secret write 1' >../secret.m
ln -s ../secret.m link
ln -s ../absent dangling
for code in 'zsystem "true"' 'job ^v' 'open "p":command="true"::"pipe"' \
  'open "s":listen="0:TCP"::"socket"' 'open "../secret.m":readonly' 'open "link"' \
  'open "dangling"' "open \"$work/new\"" 'open "f" close "f":rename="../f"' \
  'set $zdirectory=".."' 'set $zroutines=".."' 'zlink "../secret"' 'write $ztrnlnm("HOME")' \
  'write $zsigproc($job,0)' 'write $zjobexam("../dump")'; do
  check 'under --restricted' m --restricted "$code"
done
check '[] status=0' m --restricted 'write "[",$zsearch("../*.m"),$zparse("../x"),"]"'
check 'kept status=0' m --restricted 'set f="two/../f" open f use f write "kept" use f:rewind read x use 0 write x'
[[ $(echo ../*) == '../in ../secret.m' ]]

cd "$work"
check '  2  EXAMPLE,ONE        Maternity' "$patois" run "$examples/clinic.m"
check '3 status=0' m 'write ^patient'
check $'error M9: division by zero\n> \n3' "$patois" run "$examples/calculator.m" <<<$'1/0\n1+2'
check '5133 primes status=0' "$patois" run --sync off "$examples/workers.m"
