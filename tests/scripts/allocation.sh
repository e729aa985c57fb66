#!/usr/bin/env bash
# Fails each allocation in turn: the result must be an error, and never a crash.
# It tries about POINTS of them in each command, evenly spaced; POINTS=0 tries them all.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

points=${POINTS:-$(is_sanitized && echo 4 || echo 25)}

# The process ends at once, leaving its memory to the system.
export ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0

# Succeeds if the command makes fewer allocations than this, and fails if it runs out cleanly.
survives() {
    local status=0
    rm -f patois.db*
    PATOIS_FAIL_ALLOCATION=$1 "$patois" "${@:2}" >out 2>err </dev/null || status=$?
    ((status != 0)) || return 0
    [[ $status == 1 && $(<err) == *'out of memory'* ]] ||
        fail "with allocation $1 failing, patois ${*:2} exited with $status"
    return 1
}

exhaust() {
    local bound=16 step=1 allocation
    until survives "$bound" "$@"; do
        bound=$((bound * 2))
    done
    ((bound > 16)) || fail "patois $* never ran out of memory"
    ((points == 0)) || step=$((bound / points | 1))
    for ((allocation = 1; allocation < bound; allocation += step)); do
        ! survives "$allocation" "$@" || break
    done
    echo "patois $1 ${2##*/}: failed $((allocation / step)) allocations of about $allocation"
}

cat >store.m <<'END'
 new $etrap set $etrap="set $ecode="""" quit"
 for i=1:1:20 set ^a(i,"x")=i_$justify("",300)
 tstart  merge ^b=^a,c=^a tcommit
 lock +^a xecute "write $order(@""^b(1)""),""a1""?1A1N,!" lock
 write 1/0
END
printf '      %s\n' 'PRINT _GAMMA(2.5,40.),_INV(1./(_IOTA(4) &OP.(+) _IOTA(4)))' \
    'PRINT _IOTA(40) &MUL 3' END >libraries.exl
cp -r "$root/examples" .

exhaust run examples/words.m
exhaust run store.m
exhaust run examples/change.u
exhaust run examples/squares.exl
exhaust run libraries.exl
exhaust check examples --format sarif
exhaust fmt examples
exhaust translate examples/change.u --to mumps
exhaust grammar usm --format html
