#!/usr/bin/env bash
# Programs behave the same in both other dialects, and again after translating back. The M that is
# written keeps to the 1995 standard and runs alike on GT.M; the USM keeps to the 2005 manual.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

declare -A extension=([mumps]=m [usm]=u [exalt]=exl) standard=([mumps]=1995 [usm]=2005)

# The output and exit status of a command, which runs in an empty folder.
outcome() {
    local status=0 output
    rm -rf folder && mkdir folder
    output=$(cd folder && "$@" </dev/null 2>../err) || status=$?
    printf '%s\nfailed: %s\n' "$output" $((status != 0))
}

# translated FILE DIALECT NEW: the new file behaves as `wanted` says.
translated() {
    expect 0 translate "$1" --to "$2" -o "$3"
    [[ $(outcome "$patois" run "$scratch/$3") == "$wanted" ]] || fail "$1 behaves differently in $2"
    [[ $2 == exalt ]] || expect 0 check --std "${standard[$2]}" "$3"
    if [[ $2 == mumps && $3 != back* ]]; then
        [[ $(outcome "$root/tools/scripts/gtm" --db "$scratch/gtm" "$scratch/$3") == "$wanted" ]] ||
            fail "the translation of $1 behaves differently on GT.M"
    fi
}

count=0
# round_trips DIALECT FILE...
round_trips() {
    local file other
    for file in "${@:2}"; do
        wanted=$(outcome "$patois" run "$root/tests/$file")
        [[ ! -f $root/tests/${file%.*}.out ]] || [[ $wanted == "$(<"$root/tests/${file%.*}.out")"$'\n'failed:* ]] ||
            fail "$file does not give its expected output"
        for other in mumps usm exalt; do
            [[ $other != "$1" ]] || continue
            count=$((count + 1))
            translated "$root/tests/$file" "$other" "there$count.${extension[$other]}"
            translated "there$count.${extension[$other]}" "$1" "back$count.${extension[$1]}"
        done
    done
}

round_trips mumps cases/mumps/{numbers,text,control,arrays}.m translate/{scope,jumps,names,indirect}.m
round_trips usm cases/usm/{integers,strings,structures,luhn}.u
round_trips exalt cases/exalt/{primes,arrays,assign}.exl

# Text beyond ASCII is measured differently in EXALT, so these do not all come back.
wanted=$(outcome "$patois" run "$root/tests/translate/values.m")
translated "$root/tests/translate/values.m" usm values.u
translated "$root/tests/translate/values.m" exalt values.exl
wanted=$(outcome "$patois" run "$root/tests/translate/tags.u")
translated "$root/tests/translate/tags.u" mumps tags.m
translated "$root/tests/translate/tags.u" exalt tags.exl

# Data files: the same output, and the same files and backups, whatever their line ends.
wanted=$(outcome "$patois" run "$root/tests/cases/usm/files.u")
translated "$root/tests/cases/usm/files.u" mumps files.m
printf 'A%% .TestPrint\nA%%2 .TestPrint\n"new" .^ A%%4\nB%%1 .^ C%%2\n0 .^ B%%\n' >change.u
expect 0 translate change.u -o change.m
for program in change.u change.m; do
    mkdir "$program.data"
    printf 'one\r\ntwo' >"$program.data/A"
    printf 'x|y\nz\n' >"$program.data/B"
    (cd "$program.data" && "$patois" run "../$program" >output)
done
has change.m.data/A new
diff -r change.u.data change.m.data || fail "the data files differ"
