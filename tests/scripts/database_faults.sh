#!/usr/bin/env bash
# The database file under faults. PATOIS_TEST_SCALE multiplies the number of kills and of updates.
# shellcheck source=tests/database/common.sh
source "$(dirname "$0")/../database/common.sh"

# Reading creates nothing. A write does, for its owner alone unless asked.
expect 0 m "kill ^a write \$data(^a)"
[[ ! -e patois.db ]] || fail "a read created the database"
m "set ^a=1"
PATOIS_DB_MODE=660 m --db shared.db "set ^a=1"
expect "$(printf '600\n600\n660\n660')" stat -c %a patois.db patois.db-lock shared.db shared.db-lock
expect '1^|"shared.db"|b(2)1' m "set ^|\"shared.db\"|b(1)=1,^(2)=2 write ^(1),\$query(^(1)),^|\"patois.db\"|a"
expect 10 m --db shared.db "write \$data(^b)"

# Every release must open the kept database of version 1.
gzip -dc "$routines/version1.db.gz" >kept.db
nodes --db kept.db | cmp - "$routines/version1.zwr"
expect "ok: $(wc -l <"$routines/version1.zwr") nodes" "$patois" db verify --db kept.db

# refused FILE TEXT: every use gives the error, and leaves the file as it was.
refused() {
    cp "$1" before
    expect_error "$2" m --db "$1" "write \$get(^a)"
    expect_error "$2" m --db "$1" "set ^a=2"
    expect_error "$2" "$patois" db verify --db "$1"
    cmp before "$1"
}
m --db full.db "for i=1:1:5000 set ^a(i)=\$justify(i,100)"
for size in 100 5000 8192 20000 $(($(stat -c %s full.db) - 4096)); do
    head -c $size full.db >short.db
    refused short.db "truncated"
done
seq 10000 >text.db
refused text.db "not a Patois database"
printf 'key\nvalue\n' | mdb_load -n -T foreign.db
refused foreign.db "not a Patois database"
cp kept.db newer.db
printf 'format\npatois 2\n' | mdb_load -n -T newer.db
refused newer.db "format version 2"
for filler in '\0' '\377' 'x'; do
    cp full.db damaged.db
    head -c 8192 /dev/zero | tr '\0' $filler | dd of=damaged.db bs=4096 seek=40 conv=notrunc status=none
    expect_error "damaged" "$patois" db verify --db damaged.db
    expect_error "damaged" m --db damaged.db "for i=1:1:5000 if ^a(i)"
done

# A file that cannot grow: the error comes before the report, and can be trapped.
limited() (
    ulimit -f 200
    "$@"
)
fill="for i=1:1:5000 set ^big(i)=\$justify(i,100)"
printf ' %s\n' "$fill" 'write "done",!' >fill.m
expect_error "size limit" limited "$patois" run fill.m
[[ ! -s output.txt ]] || fail "lost updates were reported as done"
expect_error "size limit" limited "$patois" db backup --db full.db copy.db
expect ",ZDBERROR," limited m "set \$etrap=\"write \$ecode halt\" xecute \"$fill\" hang .001"
expect '^a="1"' nodes
expect "" find . -name 'copy.db*'

# A folder that cannot be written to can still be read.
mkdir sealed
cp kept.db sealed
cp "$patois" sealed/patois
chmod 755 .
chmod -R a=rX sealed
expect_error "Permission denied" unprivileged sealed/patois eval -d mumps --db sealed/new.db "set ^a=1"
expect_error "Permission denied" unprivileged sealed/patois eval -d mumps --db sealed/kept.db "set ^a=1"
expect 11 unprivileged sealed/patois eval -d mumps --db sealed/kept.db "write \$data(^n)"

# Data that comes and goes does not swell the file, and leaves the rest as it was.
for churn in "kill ^t set ^t(1)=j" "kill ^t for i=1:1:300 set ^t(i)=j" \
    "set ^t(j)=\$justify(j,9000) kill ^t(j-5)" "tstart  set ^t(1)=\$justify(j,9000) trollback"; do
    rm -f churned.db*
    m --db churned.db "set ^a=1,^z(2)=\$justify(3,5000) for j=1:1:3000 $churn"
    expect 15000 m --db churned.db "write ^a,\$length(^z(2))"
    (($(stat -c %s churned.db) < 2000000)) || fail "$churn has swollen the file"
done

# A symbolic link leads to the database, even before there is one.
mkdir elsewhere
ln -s elsewhere/far.db near.db
expect 7 m --db near.db "set ^a=7 write ^|\"elsewhere/far.db\"|a"
[[ -L near.db && -s elsewhere/far.db ]] || fail "the link was replaced"

# A file in use is never paired with a second lock file, nor its lock file with a second database.
m --db busy.db "set ^a=1"
"$patois" eval -d mumps --db busy.db "if ^a zsystem \"touch holding\" hang 600" &
await test -e holding
ln busy.db alias.db
refused alias.db "another lock file"
expect 1 m --db busy.db "write ^a"
cp kept.db restored.db
mv restored.db busy.db
refused busy.db "earlier file of this name"
{ kill -KILL $! && wait $!; } 2>/dev/null || true
expect 111 m --db busy.db "write \$data(^n),^|\"alias.db\"|a"

# Too many locks are an error that costs no update, and they go with their process.
expect ",ZDBERROR,65536" m "set \$etrap=\"write \$ecode,i halt\" for i=1:1 set ^held=i lock +^l(i)"
expect 655361 m "lock ^l:0 write ^held,\$test"

# SIGTERM commits what is complete, and no more.
m "set ^before=1 tstart  set ^inside=1 if \$zsigproc(\$job,15) hang 60" 2>/dev/null || true
expect 10 m "write \$data(^before),\$data(^inside)"

# Eight jobs lose no update.
for method in lock increment batch transaction; do
    count=$((200 * scale)) sync=on
    [[ $method != transaction ]] || sync=off
    expect "$((8 * count)) $((8 * count))" "$patois" run --sync $sync jobs^ledger $method 8 $count
done
export PATOIS_DB=ledger.db

# A writer that is stopped by Ctrl-Z keeps nobody waiting, even in a transaction.
is_stopped() {
    [[ $(ps -o state= -p "$1") == T* ]]
}
for start in "" "tstart ():serial" "tstart "; do
    rm -f started
    set -m # the kernel does not stop a process whose group has no shell to wake it
    "$patois" eval -d mumps "set ^z=0 zsystem \"touch started\" $start for  set ^z=^z+1" &
    set +m
    await test -e started
    sleep 0.05
    kill -TSTP $!
    await is_stopped $!
    expect 1 timeout -s KILL 60 "$patois" eval -d mumps "set ^other=1 write ^other"
    { kill -KILL $! && wait $!; } 2>/dev/null || true
done

# Nor does one whose output nobody reads.
mkfifo unread
exec 3<>unread
"$patois" eval -d mumps "for  set ^y=1 write \$justify(1,100000)" >unread &
has_written() {
    [[ $(m "write \$data(^y)") == 1 ]]
}
await has_written
expect 1 timeout -s KILL 60 "$patois" eval -d mumps "set ^other=1 write ^other"
{ kill -KILL $! && wait $!; } 2>/dev/null || true

# Writers are killed at random moments, alone and among others, while backups are taken.
methods=(lock increment transaction batch)
for ((round = 0; round < 4 * scale; round++)); do
    workers=()
    for ((worker = 0; worker < (round % 2 ? 4 : 1); worker++)); do
        method=${methods[(round / 2 + worker) % 4]}
        start_worker "$method" "$method"
        workers+=($!)
    done
    rm -f copy.db*
    ((round % 2 == 0)) || "$patois" db backup copy.db
    for worker in "${workers[@]}"; do
        sleep 0.0$((RANDOM % 5))$((RANDOM % 10))
        kill -KILL "$worker"
        wait "$worker" || true
    done 2>/dev/null
    "$patois" db verify >/dev/null
    check_ledger
    ((round % 2 == 0)) || expect ok "$patois" run --db copy.db audit^ledger
done
expect "" cat ./*.errors

# A reader that is killed loses its slot, though another process keeps the file open throughout.
export PATOIS_DB=full.db
has_slot() {
    [[ $(mdb_stat -nr full.db || true) =~ (^|[[:space:]])$1[[:space:]] ]]
}
for _ in keeper victim; do
    "$patois" eval -d mumps "if \$data(^a) hang 600" &
    await has_slot $!
done
{ kill -KILL $! && wait $!; } 2>/dev/null || true
has_slot $! || fail "the slot was never stale"
m "set ^a=1"
! has_slot $! || fail "a dead reader has kept its slot"
