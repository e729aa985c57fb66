#!/usr/bin/env bash
# Lowering keeps USM's stack in expressions and registers wherever it can. This runs seeded random
# programs as written, and again unoptimised with every value forced through the run-time stack.
# USM_COUNT and USM_SEED choose another run.
set -euo pipefail
patois=$(realpath "$1")
generator=$(realpath "$(dirname "$0")/../oracle/randusm.u")
count=${USM_COUNT:-80}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

printf '%s|%s|0' "${USM_SEED:-1}" "$count" >SETTINGS
"$patois" run "$generator" >programs

# A function that counts the stack needs all of it at run time, so a call of one follows each word.
awk '
  function word(text) { print margin text "\n" margin ".Spill" >slow }
  function end_outputs() { if (outputs != "") word(".^" outputs); outputs = "" }
  /^.program/ {
    close(fast); close(slow); fast = $2 ".u"; slow = $2 ".slow.u"
    print "{ .Spill\n\t.count spilled\n}" >slow
  }
  { print >fast }
  $1 ~ /^[?@#!:{}\\\047]/ { print >slow; next }
  {
    margin = $0; sub(/[^\t].*/, "", margin); called = 0
    for (i = 1; i <= NF; i++) {
      if ($i ~ /^\./) { end_outputs(); word($i); called = 1 }
      else if (called) outputs = outputs " " $i
      else word($i)
    }
    end_outputs()
  }' programs

# The output, and the code of any error.
outcome() {
  "$patois" run --std 2005 "$1" 2>errors || echo "status $?"
  [[ ! -s errors ]] || grep -o '\[U[0-9]*\]$' errors
}

completed=0
for ((n = 1; n <= count; n++)); do
  fast=$(outcome "$n.u")
  slow=$(PATOIS_OPTIMISE=0 outcome "$n.slow.u")
  if [[ $fast != "$slow" ]]; then
    cat "$n.u"
    diff <(echo "$fast") <(echo "$slow")
  fi
  [[ $fast == *"status "* ]] || completed=$((completed + 1))
done
if ((completed * 2 < count)); then
  echo "only $completed of $count programs ran to their end" >&2
  exit 1
fi
echo "no difference in $count programs, of which $completed ran to their end"
