#!/usr/bin/env bash
# Evaluates seeded random M expressions in Patois and in GT.M (Debian's fis-gtm), and compares.
# EXPRESSION_COUNT and EXPRESSION_SEED choose another run.
set -euo pipefail
patois=$(realpath "$1")
root=$(realpath "$(dirname "$0")/../..")
generator=$root/tests/oracle/randexpr.m
export EXPRESSION_COUNT=${EXPRESSION_COUNT:-3000} EXPRESSION_SEED=${EXPRESSION_SEED:-1}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

"$root/tools/scripts/gtm" "$generator" </dev/null >gtm.txt
"$patois" run "$generator" >patois.txt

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
