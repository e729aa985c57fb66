# shellcheck shell=bash
# Sourced by test scripts. It sets $patois and $root, and moves to a scratch folder.
set -euo pipefail

patois=$(realpath "${1:?give the path of patois}")
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
scratch=$(mktemp -d)
export patois root
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset PATOIS_DB PATOIS_ROUTINES

# A sanitizer's report must not pass for an ordinary failure.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99

fail() {
    printf '%s:%s: %s\n' "$(basename "$0")" "${BASH_LINENO[-2]}" "$*" >&2
    for stream in out err; do
        [[ ! -s $scratch/$stream ]] || head -n 40 "$scratch/$stream" | cut -c -300 | sed "s/^/  $stream: /" >&2
    done
    exit 1
}

# expect STATUS WORD...: runs patois, leaving what it wrote in the files `out` and `err`.
expect() {
    local status=0
    "$patois" "${@:2}" >"$scratch/out" 2>"$scratch/err" || status=$?
    ((status == $1)) || fail "patois ${*:2} exited with $status, not $1"
}

# has FILE TEXT..., lacks FILE TEXT, is FILE TEXT (apart from its last line end)
has() {
    local text
    for text in "${@:2}"; do
        grep -qaF -- "$text" "$1" || fail "$1 lacks: $text"
    done
}

lacks() {
    ! grep -qaF -- "$2" "$1" || fail "$1 has: $2"
}

is() {
    [[ $(<"$1") == "$2" ]] || fail "$1 is not: $2"
}

is_sanitized() {
    grep -qa __asan_init "$patois"
}
