#!/usr/bin/env bash
# Every case gives the same result without fast paths, folding, fusion or shared shapes.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

echo ' set x=1 write x+2,3*4' >sum.m
expect 0 dump bytecode sum.m
has out add18
lacks out multiply

export PATOIS_OPTIMISE=0
expect 0 dump bytecode sum.m
lacks out add18
has out decimal.multiply

expect 0 conform "$root/tests/cases"
