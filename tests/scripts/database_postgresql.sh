#!/usr/bin/env bash
# Globals on a real PostgreSQL, which this script starts on loopback and stops again.
# shellcheck source=tests/database/common.sh
source "$(dirname "$0")/../database/common.sh"
# The tests crash the server, but not the machine.
start_server "fsync = off"

PATOIS_TEST_STORE=$url "$(dirname "$patois")/tests/unit_store"

# Each case about globals gives what it gives on LMDB.
export PATOIS_DB=$url
for program in "$routines"/../cases/mumps/database/{nodes,merge,locks,transactions,jobs}.m; do
    sql "DROP TABLE patois_nodes"
    "$patois" run "$program" | diff - "${program%.m}.out" || fail "$program"
done

# A database moves either way.
sql "DROP TABLE patois_nodes"
"$patois" db load "$routines/version1.zwr" 2>/dev/null
"$patois" db dump | "$patois" db load --db moved.db - 2>/dev/null
"$patois" db dump --db moved.db | "$patois" db load - 2>/dev/null
"$patois" db backup copy.db
for database in "$url" moved.db copy.db; do
    nodes --db "$database" | cmp - "$routines/version1.zwr" || fail "the nodes differ"
done
expect "$("$patois" db verify --db copy.db)" "$patois" db verify
printf '^new=1\n^bad(=2\n' >bad.zwr
expect_error "bad.zwr:2:" "$patois" db load bad.zwr
expect 0 m "write \$data(^new)"

# Text stays text, and no message has the password.
expect "');--" m "set ^a(\"');DROP TABLE patois_nodes;--\")=\"');--\" write ^(\$order(^a(\"'\")))"
for wrong in "${url/$password/${password}x}" "${url/$password/$password@x}" \
    "${url/$password/$password/x}" "${url/$password/$password%}" "${url}x?password=$password"; do
    expect_error ZDBERROR m --db "$wrong" "write ^a"
    ! grep -q "$password" errors.txt || fail "$(cat errors.txt)"
done

sql "UPDATE patois_nodes SET value = 'patois 2' WHERE key = ''"
expect_error "format version 2" m "set ^a=1"
sql "DROP TABLE patois_nodes"

# Four processes lose no update.
pieces=$((40 * scale))
for method in lock increment transaction; do
    workers=()
    for worker in 1 2 3 4; do
        start_worker $method $method$worker $pieces
        workers+=($!)
    done
    for worker in "${workers[@]}"; do
        wait "$worker" || fail "$(cat ./*.errors)"
    done
    expect $((4 * pieces)) m "write ^total(\"$method\")"
done

# The same when one of them is killed, and then when the server crashes under the rest.
has_reported() {
    (($(wc -l <"$1.log") > $2))
}
for method in lock increment transaction; do
    workers=()
    for worker in a b c d; do
        start_worker $method $method$worker
        workers+=($!)
    done
    await has_reported ${method}a 0
    kill -KILL "${workers[0]}"
    wait "${workers[0]}" 2>/dev/null || true
    await has_reported ${method}b "$(wc -l <${method}b.log)"
    control_server restart --mode immediate
    for worker in "${workers[@]:1}"; do
        ! wait "$worker" || fail "a worker did not notice"
    done
    grep -q "connection was lost" ${method}b.errors || fail "$(cat ${method}b.errors)"
    check_ledger
done

# A lost connection can be trapped, says what became of the commit, and is made anew.
end_sessions="SELECT pg_terminate_backend(pid, 9000) FROM pg_stat_activity"
export END_SESSIONS="$server_programs/psql -Xq $url -o /dev/null -c \"$end_sessions WHERE application_name = 'patois'\""
"$patois" run ^severed >output.txt
diff output.txt "$routines/severed.out"
