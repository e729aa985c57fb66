#!/usr/bin/env bash
# usage: bench_postgresql.sh PATOIS [NODES]
# Operations a second on a PostgreSQL that this script starts on loopback: Patois beside plain
# prepared statements, one round trip each, which pgbench sends. Each is the median of three runs.
# shellcheck source=tests/database/common.sh
source "$(dirname "$0")/common.sh"
count=${2:-200000}
start_server "fsync = on"

value="'ROE,ALEX^F^2450101^42'"
put="INSERT INTO plain VALUES (int8send(:i), $value) ON CONFLICT (key) DO UPDATE SET value = excluded.value"
declare -A statement=(
    [ordered-sets]=$put
    [random-sets]=$put
    [random-gets]="SELECT value FROM plain WHERE key = int8send(:i)"
    [scan]="SELECT key, value FROM plain WHERE key > int8send(:i) ORDER BY key LIMIT 1"
)

plain_rate() {
    local next=":i + 1" start=0
    [[ $1 != random* ]] || next="random(1, $count)"
    [[ $1 != ordered-sets ]] || start=$((count * $2))
    printf '\\set i %s\n%s;\n' "$next" "${statement[$1]}" >script.sql
    "$server_programs/pgbench" --no-vacuum --protocol prepared --define i=$start --file script.sql \
        --transactions $((count / 20)) "$url" | sed -n 's/^tps = \([0-9]*\).*/\1/p'
}

median() {
    sed -n "s/^$2 //p" "$1" | sort -n | sed -n 2p
}

sql "CREATE TABLE plain (key bytea PRIMARY KEY, value bytea NOT NULL);
     INSERT INTO plain SELECT int8send(i), $value FROM generate_series(1, $count) i; ANALYZE plain"
for run in 1 2 3; do
    "$patois" run --db "$url" ^rates "$count" >>ours.txt
    for kind in "${!statement[@]}"; do
        echo "$kind $(plain_rate "$kind" $run)" >>plain.txt
    done
    sql "VACUUM"
done

printf '%-14s %10s %10s %7s\n' work Patois plain ratio
for kind in ordered-sets random-sets random-gets scan; do
    echo "$kind $(median ours.txt $kind) $(median plain.txt $kind)" |
        awk '{ printf "%-14s %10d %10d %7.1f\n", $1, $2, $3, $2 / $3 }'
done
