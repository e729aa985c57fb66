# shellcheck shell=bash
# What the database's test scripts share. It takes the path of patois from $1, and moves into a
# scratch folder that goes when the script ends, along with any server that it started.
set -euo pipefail
patois=$(realpath "$1")
routines=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
export scale=${PATOIS_TEST_SCALE:-1}
work=$(mktemp -d)
export PATOIS_ROUTINES=$routines
unset PATOIS_DB PATOIS_DB_MODE
# A report from a sanitizer must not pass for an ordinary failure.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99

clean_up() {
    local job
    for job in $(jobs -p); do
        { kill -KILL "$job" && wait "$job"; } 2>/dev/null || true
    done
    [[ ! -f $work/server/postmaster.pid ]] || control_server stop --mode immediate
    chmod -R u+w "$work"
    rm -rf "$work"
}
trap clean_up EXIT
cd "$work"

fail() {
    echo "FAILED at line ${BASH_LINENO[-2]}: $*" >&2
    exit 1
}

m() {
    "$patois" eval -d mumps "$@"
}

# expect OUTPUT COMMAND...
expect() {
    local actual
    actual=$("${@:2}") || fail "status $? from ${*:2}"
    [[ $actual == "$1" ]] || fail "expected '$1' but got '$actual' from ${*:2}"
}

# expect_error TEXT COMMAND...: it must end with status 1, and say so.
expect_error() {
    local status=0
    "${@:2}" >output.txt 2>errors.txt || status=$?
    ((status == 1)) || fail "status $status from ${*:2}: $(cat errors.txt)"
    grep -qF -- "$1" errors.txt || fail "expected '$1' but got '$(cat errors.txt)'"
}

# Without the header, which has the time.
nodes() {
    "$patois" db dump "$@" | tail -n +3
}

await() {
    local tries
    for ((tries = 0; tries < 6000; tries++)); do
        "$@" && return
        sleep 0.01
    done
    fail "waited a minute for $*"
}

# Root may do anything to a file, and may not run PostgreSQL.
unprivileged() {
    if ((EUID == 0)); then
        setpriv --reuid 65534 --regid 65534 --clear-groups "$@"
    else
        "$@"
    fi
}

control_server() {
    unprivileged "$server_programs/pg_ctl" --silent --wait -D server -l server/log "$@"
}

# Starts a PostgreSQL of our own on loopback, and sets $url. Each argument is a setting.
start_server() {
    local found=(/usr/lib/postgresql/*/bin/initdb) tries port
    [[ -x ${found[-1]} ]] || found=("$(command -v initdb)") || fail "this needs PostgreSQL"
    server_programs=$(dirname "${found[-1]}")
    password=secret$RANDOM$RANDOM
    chmod 755 .
    mkdir server
    ((EUID != 0)) || chown 65534:65534 server
    echo "$password" >password
    unprivileged "$server_programs/initdb" -D server --username patois --pwfile password \
        --auth md5 --no-sync --no-locale >/dev/null
    rm password
    for ((tries = 0; tries < 10; tries++)); do
        port=$((20000 + RANDOM % 10000))
        printf '%s\n' "listen_addresses = '127.0.0.1'" "port = $port" \
            "unix_socket_directories = ''" "$@" >server/postgresql.auto.conf
        if control_server start 2>/dev/null; then
            url=postgresql://patois:$password@127.0.0.1:$port/postgres
            return
        fi
    done
    fail "PostgreSQL did not start: $(cat server/log)"
}

sql() {
    "$server_programs/psql" --no-psqlrc --quiet --tuples-only --no-align "$url" -c "$1"
}

# Each of these workers does numbered pieces of work, and reports each in a file of its own.
# start_worker METHOD NAME [COUNT]
start_worker() {
    "$patois" run "work^ledger" "$1" "$2" "${3:-0}" >>"$2.log" 2>>"$2.errors" &
}

# The ledger must balance, and have all that the workers reported.
check_ledger() {
    local log reports=()
    for log in *.log; do
        [[ ! -s $log ]] || reports+=("$(tail -n 1 "$log")")
    done
    expect ok "$patois" run "audit^ledger" "${reports[@]}"
}
