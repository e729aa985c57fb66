#!/usr/bin/env bash
# USM's data files: their forms on disk, backups, transfers, and what happens under faults.
# USM_KILLS sets how many writers are killed.
# A dollar sign is part of several of USM's method names.
# shellcheck disable=SC2016
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

# usm STATUS 'LINE;LINE' [OPTION...]
usm() {
    tr ';' '\n' <<<"$2" >program.u
    expect "$1" run "${@:3}" program.u
}

holds() {
    cmp -s "$1" <(printf '%b' "$2") || fail "$1 does not hold $2: $(od -c "$1")"
}

# Each form reads the same, and is kept when the file changes.
forms() {
    printf '%b' "$1" >F
    usm 0 'F% .TestPrint;F%1 .TestPrint;F%2 .$len .TestPrint;"né" .^ F%2'
    is out $'2\né\n1'
    holds F "$2"
    holds F.bak "$1"
}
forms 'é\rb' 'é\rné'
forms 'é\nb' 'é\nné'
forms 'é\r\nb' 'é\r\nné'
forms 'é\r\nb\x1A' 'é\r\nné\x1A'
forms '\xEF\xBB\xBFé\nb' '\xEF\xBB\xBFé\nné'
forms '\xE9\nb' '\xE9\nn\xE9'
forms '\xFF\xFE\xE9\0\n\0b\0' '\xFF\xFE\xE9\0\n\0n\0\xE9\0'
forms '\xFE\xFF\0\xE9\0\n\0b' '\xFE\xFF\0\xE9\0\n\0n\0\xE9'

printf '\xE9' >F
usm 1 '"Ж" .^ F%1'
has err 'program.u:1:8: error: File Error'
holds F '\xE9'
printf 'a\0b' >F
usm 1 'F%1'
has err 'not a file of records'

# Bytes that look like another encoding, or like the end mark, come back in the next run.
rm F F.bak
usm 0 '"\E9\1A" .^ F%1'
usm 0 'F%1 "\E9\1A" .= .TestPrint'
is out -1

# A new file uses CR and has no backup. The backup is from before the run, or before a deletion.
rm F
usm 0 '"a" .^ F%1;"b" .^ F%2'
holds F 'a\rb'
[[ ! -e F.bak ]] || fail "a new file has a backup"
chmod 600 F
usm 0 '"c" .^ F%1;"d" .^ F%2'
holds F.bak 'a\rb'
[[ $(stat -c %a F F.bak) == $'600\n600' ]] || fail "permissions were not kept"
usm 0 '"e" .^ F%1;"f" .^ F%2;0 .^ F%'
holds F.bak 'e\rf'
[[ ! -e F ]] || fail "the file was not deleted"
usm 1 '"g" .^ F%1;"h" .^ F%2;1 0 ./'
holds F 'g\rh'

# No name or link leads out of the folder.
mkdir data pc data/FOLDER
echo secret >OUTSIDE
ln -s ../OUTSIDE data/LINK
for name in ../OUTSIDE "$PWD/OUTSIDE" .. '' LINK FOLDER; do
    usm 1 "\"$name\" .^ f;f%1 .TestPrint" --data data
    lacks out secret
    usm 1 "\"$name\" .^ f;\"x\" .^ f%1" --data data
    usm 1 "\"$name\" .DnLoadPC" --data pc --pc data
done
holds OUTSIDE 'secret\n'
usm 2 '' --data missing
has err "--data needs a folder"
usm 2 '' --restricted --data ..
usm 2 '' --restricted --pc ..
usm 0 '' --restricted --data data

printf 'a\r\nb' >pc/F
printf 'old' >data/F
usm 0 'F%1 .TestPrint;"F" .DnLoadPC;F%1 .TestPrint;1 .^ F%1;2 .^ F%2;"F" .UpLoadPC' --data data --pc pc
is out $'old\na'
holds pc/F '1\r\n2'
holds data/F.bak old
for procedure in DnLoadPC UpLoadPC; do
    usm 1 "\"NONE\" .$procedure" --data data --pc pc
    has err 'File Not Found'
done

# With no room to write, each file stays whole, and nothing is reported as done.
head -c 5000 /dev/zero | tr '\0' x | tee pc/DOWN >data/UP
printf old | tee data/DOWN >pc/UP
(
    ulimit -f 2
    usm 1 '"x" 5000 .def$ F%1' --data data
    has err 'program.u:1:16: error: File Error' 'File too large'
    holds data/F '1\r\n2'
    usm 1 '3 .^ F%1;"before" .TestPrint;"x" 5000 .def$ F%1;"saved" .TestPrint' --data data
    has err 'File too large'
    is out before
    holds data/F '3\r\n2'
    usm 1 '"DOWN" .DnLoadPC' --data data --pc pc
    usm 1 '"UP" .UpLoadPC' --data data --pc pc
)
holds data/DOWN old
holds pc/UP old
[[ $(cd data && echo * ../pc/*) == 'DOWN DOWN.bak F F.bak FOLDER LINK UP ../pc/DOWN ../pc/F ../pc/UP' ]] ||
    fail "a draft was left behind: $(ls data pc)"

# Permissions do not bind the superuser, who gives up that power for this.
unprivileged=()
((EUID != 0)) || unprivileged=(setpriv --bounding-set -dac_override)
if "${unprivileged[@]}" true 2>/dev/null; then
    echo '9 .^ F%1' >program.u
    for locked in data/F data; do
        chmod a-w "$locked"
        ! "${unprivileged[@]}" "$patois" run --data data program.u 2>err || fail "wrote to $locked"
        chmod u+w "$locked"
        has err 'Permission denied'
        holds data/F '3\r\n2'
    done
fi

wait_for() {
    for _ in {1..3000}; do
        ! grep -qs "$1" "$2" || return 0
        sleep 0.01
    done
    fail "$2 never held $1"
}

# A change is saved while the program computes, and SIGTERM keeps what was printed.
rm F
printf '1 .^ F%%1\n"later" .^ F%%1\n"printed" .TestPrint\n#\n' >spin.u
"$patois" run spin.u >out &
wait_for later F
kill -TERM $!
! wait $! || fail "SIGTERM did not end the program"
is out printed

# A writer killed at any moment leaves a whole file, no older than anything it has printed.
printf '# . n\n # 50 . i\n  n .^ F%%i\n n .TestPrint\n 1 .Wait\n' >writer.u
for ((kill = 0; kill < ${USM_KILLS:-5}; kill++)); do
    rm -f F* out
    "$patois" run writer.u >out &
    wait_for . out
    sleep "0.0$((RANDOM % 3))$((RANDOM % 10))"
    kill -KILL $!
    wait $! 2>/dev/null || true
    tr '\r' '\n' <F >records
    if ! sort -c -n -r records || (($(wc -l <records) != 49 || $(tail -n 1 records) < $(tail -n 1 out))); then
        fail "a killed writer left: $(<records)"
    fi
done
