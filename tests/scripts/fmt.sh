#!/usr/bin/env bash
# patois fmt: its three actions, and what it keeps of a file.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

short=$'a s x=$p("é^b","^") ; é\n w x,!\n ;; s x=1'
long=$(printf '%s\n' "$short" | "$patois" fmt -d mumps -)
[[ ${long,,} == $'a set x=$piece("é^b","^") ; é\n write x,!\n ;; s x=1' ]] || fail "spelled out: $long"
printf '%s\n' "$long" >a.m
expect 0 fmt --abbreviate a.m
[[ $(tr '[:upper:]' '[:lower:]' <out) == "$short" ]] || fail "it is not abbreviated"
expect 0 fmt --check a.m
expect 1 fmt --check --abbreviate a.m
is out a.m
is a.m "$long"

# A file keeps its encoding, line ends, #! line, permissions and links.
for saver in "sed s/\$/\r/" "tr \n \r" "iconv -f UTF-8 -t UTF-16" "iconv -f UTF-8 -t CP1252" \
    "sed 1i#!/usr/bin/patois"; do
    printf '%s\n' "$short" | $saver >saved.m
    chmod 751 saved.m
    ln -sf saved.m link.m
    expect 0 fmt --write link.m
    printf '%s\n' "$long" | $saver | cmp -s - saved.m || fail "fmt undid: $saver"
    [[ -L link.m && $(stat -c %a saved.m) == 751 ]] || fail "the link or the permissions were lost"
done

# A write that fails leaves the old file, and nothing else.
mkdir limited
for _ in {1..200}; do echo ' s x=1'; done | tee original >limited/big.m
(ulimit -f 1 && expect 1 fmt --write limited)
has err 'cannot write limited/big.m'
cmp -s original limited/big.m || fail "the file was damaged"
[[ $(ls limited) == big.m ]] || fail "a draft was left behind"

printf '1 .^ a\n\t\t? ?\n' | tee original >broken.u
expect 1 fmt --write broken.u
has err 'broken.u:2:'
cmp -s original broken.u || fail "a program with errors was changed"

# Formatting twice is formatting once, and changes no program's meaning.
cp -r "$root/examples" .
expect 0 fmt --write examples
expect 0 fmt --check examples
for example in words.m change.u squares.exl; do
    expect 0 run "examples/$example"
    is out "$("$patois" run "$root/examples/$example")"
done

expect 2 fmt --check --write a.m
expect 2 fmt --write -d mumps -
