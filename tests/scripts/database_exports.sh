#!/usr/bin/env bash
# patois db load and dump: every form of export, bad lines, and the exchange with GT.M.
# shellcheck source=tests/database/common.sh
source "$(dirname "$0")/../database/common.sh"
kept=$routines/version1.zwr

load_afresh() {
    rm -f patois.db patois.db-lock
    "$patois" db load --sync off "$@" 2>errors.txt || fail "$(cat errors.txt)"
}

# Writes the file as various editors and systems would have.
make_variants() {
    rm -f variant.*
    cp "$1" variant.plain
    sed 's/$/\r/' "$1" >variant.crlf
    tr '\n' '\r' <"$1" >variant.cr
    head -c -1 "$1" >variant.unended
    { cat "$1"; printf '\n\n\n'; } >variant.blanks
    { cat variant.crlf; printf '\032'; } >variant.dos
    { printf '\357\273\277'; cat "$1"; } >variant.marked
    iconv -f UTF-8 -t UTF-16 variant.crlf >variant.utf16
    iconv -f UTF-8 -t UTF-16BE "$1" >variant.utf16be
}

printf '%s\n' '^a="café"' '^a(-1.5,"x=""y")="1"' '^a(2)=""' '^b("^")="^b(1)"' >expected.zwr
printf '%s\n' '^a' 'café' '^a(-1.5,"x=""y")' 1 '^a(2)' '' '^b("^")' '^b(1)' >body.go
sed 's/="1"/=1/' expected.zwr >body.zwr
for format in zwr go; do
    for header in '' 'Export\n01-JAN-2020 10:00:00\n' '\n\n' "^a and ^b\n1/1/20 10:00 ${format^^}\n"; do
        { printf '%b' "$header"; cat body.$format; } >file
        make_variants file
        for variant in variant.*; do
            load_afresh "$variant"
            nodes --charset utf-8 | cmp -s - expected.zwr || fail "$format '$header' $variant"
        done
    done
done

# A header alone is an empty export.
for header in '' 'Export\n01-JAN-2020 10:00:00 ZWR\n' 'Export\n01-JAN-2020 10:00:00\n\n\n'; do
    printf '%b' "$header" >file
    load_afresh file
    expect "" nodes
done

# A bad line is named, nothing of its file is loaded, and no code runs.
# shellcheck disable=SC2016
for bad in '^a(1' '^a(1)=' '^a(1)="x' '^a("")=1' '^a(1)=1+1' '^a=$increment(^ran)' '^a(x)=1' \
    '^a=1 set ^ran=1' 'a=1' '^(1)=1' '^a=$C(256)' "^a(\"$(printf '%600s' '')\")=1"; do
    printf 'Export\n01-JAN-2020 ZWR\n^good=1\n%s\n^good(2)=2\n' "$bad" >file
    expect_error "file:4:" "$patois" db load --sync off file
    printf '%s\n^good=1\n' "$bad" >file
    expect_error "file:" "$patois" db load --sync off file
    expect "" nodes
done
printf '^a(1)\none\n^a(2)\n' >file
expect_error "file:3:" "$patois" db load --sync off file body.zwr
expect '^a(2)=""' nodes '^a(2)' '^a(1)'
printf 'Dear reader,\nthis is no export.\n' >file
expect_error "file:1:" "$patois" db load --sync off file

# Selections, and every byte.
load_afresh - <"$kept"
nodes | cmp - "$kept"
expect "$(grep -a '^^n' "$kept")" nodes 'n*'
expect "$(grep -a '^^n[=(]' "$kept")" nodes n

# Routine archives.
printf '%s\n' 'ONE' 'ONE ;first' ' do ^%TWO' ' ' '' '%TWO^INT^1' '%TWO write "two"' >body.ro
for header in '' 'Routines\n01-JAN-2020 10:00:00\n' '10:00 AM  1-JAN-20\n\n'; do
    { printf '%b' "$header"; cat body.ro; } >file
    make_variants file
    for variant in variant.*; do
        rm -rf unpacked
        load_afresh -r unpacked "$variant"
        expect "$(sed -n 2,4p body.ro)" cat unpacked/ONE.m
        expect '%TWO write "two"' cat unpacked/_TWO.m
    done
done
printf '\n../escape\n quit\n' >>file
expect_error "file:11:" "$patois" db load -r refused file
[[ ! -e refused && ! -e escape.m ]] || fail "a bad archive was unpacked"

# GT.M loads what we dump, and the reverse.
found=(/usr/lib/*/fis-gtm/V*/mupip)
[[ -x ${found[0]} ]] || fail "this test needs GT.M: apt-get install fis-gtm"
export gtm_dist=${found[0]%/mupip} gtmgbldir=$work/g.gld gtm_chset=M
printf '%s\n' "change -segment DEFAULT -file=$work/g.dat -block_size=4096" \
    "change -region DEFAULT -key_size=1019 -record_size=1048576" exit |
    gtmroutines="$work $gtm_dist/libgtmutil.so $gtm_dist" "$gtm_dist/mumps" -run GDE >/dev/null 2>&1
"$gtm_dist/mupip" create 2>/dev/null
load_afresh "$kept"
"$patois" db dump >ours.zwr
"$gtm_dist/mupip" load ours.zwr >errors.txt 2>&1 || fail "$(cat errors.txt)"
"$gtm_dist/mupip" extract theirs.zwr >/dev/null 2>&1
tail -n +3 theirs.zwr | cmp - "$kept"
"$gtm_dist/mupip" extract -format=go -select=n theirs.go >/dev/null 2>&1
load_afresh theirs.zwr
nodes | cmp - "$kept"
load_afresh theirs.go
expect "$(grep -a '^^n[=(]' "$kept")" nodes
