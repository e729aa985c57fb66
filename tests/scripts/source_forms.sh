#!/usr/bin/env bash
# A program gives the same result however an editor saved it.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

mkdir 'año de prueba'
cd 'año de prueba'
printf 'cafe ; a café\n write "café",!\n if 1 do\n . write 6*7,!\n' >plain.m
printf "'a café\n\"café\" .TestPrint\n? 1\n\t6 7 .* .TestPrint\n" >plain.u
printf "A café\n      PRINT 'café'\n      PRINT 6*7\n      END\n" >plain.exl

declare -A savers=(
    [crlf]='sed s/$/\r/'
    [cr]='tr \n \r'
    [bom]='sed 1s/^/\xEF\xBB\xBF/'
    [utf16]='iconv -f UTF-8 -t UTF-16'
    [utf16be]='iconv -f UTF-8 -t UTF-16BE'
    [windows]='iconv -f UTF-8 -t CP1252'
    [unended]='head -c -1'
    [blanks]='sed s/$/\x20\t/'
    [emptylines]='sed $s/$/\n\n/'
    [controlz]='sed -z s/$/\x1A/'
    [interpreter]='sed 1i#!/usr/bin/patois'
)

set -f
for extension in m u exl; do
    cp "plain.$extension" "UPPER.${extension^^}"
    for form in "${!savers[@]}"; do
        ${savers[$form]} <"plain.$extension" >"$form.$extension"
    done
    for file in "UPPER.${extension^^}" $(printf "%s.$extension " plain "${!savers[@]}"); do
        expect 0 run "$PWD/$file"
        is "$scratch/out" $'café\n42'
    done
done
expect 0 check --strict .

# What a word processor puts in place of ASCII is named.
printf ' write \xE2\x80\x9Chi\xE2\x80\x9D\n' >curly.m
printf '\xE2\x80\x9Chi\xE2\x80\x9D .TestPrint\n' >curly.u
printf '      PRINT \xE2\x80\x98hi\xE2\x80\x99\n      END\n' >curly.exl
printf ' write\xC2\xA01\n' >space.m
printf '1\xC2\xA0.TestPrint\n' >space.u
printf '      PRINT\xC2\xA01\n      END\n' >space.exl
for extension in m u exl; do
    for command in run check; do
        expect 1 "$command" "curly.$extension"
        has <(cat "$scratch"/{out,err}) 'curly quote'
        expect 1 "$command" "space.$extension"
        has <(cat "$scratch"/{out,err}) 'no-break space'
    done
done
