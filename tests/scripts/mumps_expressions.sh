#!/usr/bin/env bash
# Evaluates seeded random M expressions in Patois and in GT.M (Debian's fis-gtm), and compares.
# EXPRESSION_COUNT and EXPRESSION_SEED choose another run.
set -euo pipefail
patois=$(realpath "$1")
oracle=$(realpath "$(dirname "$0")/../oracle")
export EXPRESSION_COUNT=${EXPRESSION_COUNT:-3000} EXPRESSION_SEED=${EXPRESSION_SEED:-1}

found=(/usr/lib/*/fis-gtm/V*/mumps)
if [[ ! -x ${found[0]} ]]; then
  echo "this test needs GT.M: apt-get install fis-gtm" >&2
  exit 1
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

gtm_dist=${found[0]%/mumps} gtmroutines="$work($oracle)" gtm_chset=M gtm_boolean=1 \
  "${found[0]}" -run randexpr </dev/null >gtm.txt
"$patois" run "$oracle/randexpr.m" >patois.txt

if [[ $(wc -l <gtm.txt) -ne $EXPRESSION_COUNT ]]; then
  echo "GT.M did not evaluate all $EXPRESSION_COUNT expressions" >&2
  exit 1
fi
if ! diff --text gtm.txt patois.txt >differences.txt; then
  head -n 60 differences.txt
  echo "$(grep -ac '^<' differences.txt) of $EXPRESSION_COUNT differ (< GT.M, > Patois)" >&2
  exit 1
fi
echo "no difference in $EXPRESSION_COUNT expressions"
