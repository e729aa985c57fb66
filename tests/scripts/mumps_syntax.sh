#!/usr/bin/env bash
# M's front end: both sides of its limits, the portability warnings, and the formatter.
# M's own dollar signs are meant in single quotes.
# shellcheck disable=SC2016
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

repeat() {
    local text='' part=$1 count
    for ((count = $2; count > 0; count /= 2)); do
        ((count % 2 == 0)) || text+=$part
        part+=$part
    done
    printf '%s' "$text"
}

# The routine on standard input must write this.
runs() {
    cat >deep.m
    expect 0 run deep.m
    is out "$1"
}

# Its first line must run, and a later one be refused for its depth.
too_deep() {
    { echo ' write "ran"' && cat; } >deep.m
    expect 1 run deep.m
    is out ran
    has err nested '[ZNESTING]'
    expect 1 check deep.m
    has out '[too-deep]'
}

blocks() {
    local level dots=
    for ((level = 0; level < $1; level++)); do
        echo " ${dots}for i=1 if 1 do"
        dots+=.
    done
    echo " ${dots}write 1"
}

runs 1 <<<" write $(repeat '(' 990)1$(repeat ')' 990)"
too_deep <<<" write $(repeat '(' 1001)1$(repeat ')' 1001)"
runs 991 <<<" write $(repeat 1+ 990)1"
too_deep <<<" write $(repeat 1+ 1001)1"
runs 1 <<<" write \$select($(repeat 0:0, 990)1:1)"
too_deep <<<" write \$select($(repeat 0:0, 1001)1:1)"
runs 1 <<<" $(repeat 'if 1 ' 990)write 1"
too_deep <<<" $(repeat 'if 1 ' 1001)write 1"
runs 991 <<<" set n=0 for i=$(repeat 1, 990)1 set n=n+1"$'\n write n'
too_deep <<<" for i=$(repeat 1, 1001)1 write i"
runs 1 < <(blocks 250)
too_deep < <(blocks 251)
# Neither a line nor a list of arguments has a limit.
runs 20000 <<<" set n=0 $(repeat 'set n=n+1 ' 10000)set $(repeat n=n+1, 10000)m=n write m"

# portable LINE, and unportable LINE TEXT
portable() {
    printf '%s\n' "$1" >P.m
    expect 0 check --portability --strict P.m
}

unportable() {
    printf '%s\n' "$1" >P.m
    expect 0 check --strict P.m
    expect 1 check --portability --strict P.m
    has out "$2" '[portability]'
}

portable " ;$(repeat x 253)"
unportable " ;$(repeat x 254)" 'more than 255 characters'
portable 'ABCDEFGHI SET ABCDEFG1=1,ABCDEFG2=2,^ABCDEFGHJ=3,ABCDEFGHK=4'
unportable ' SET ABCDEFGH1=1,ABCDEFGH2=2' 'the same in their first 8'
unportable ' DO ^Other' 'Other has lower-case'
portable ' WRITE 123456789000,.000123456789,1E25,1E-25,0E99'
unportable ' WRITE 1234567.891' 'more than 9 significant digits'
unportable ' WRITE 2E25' 'outside the range'
unportable ' WRITE .9E-25' 'outside the range'
portable " SET ^A(\"$(repeat x 31)\",\"$(repeat x 29)\")=1"
unportable " SET A(\"$(repeat x 32)\")=1" 'more than 31 characters'
unportable " SET ^A(\"$(repeat x 31)\",\"$(repeat x 30)\")=1" 'more than 63 characters'
unportable ' SET A(-1)=1' 'negative'
unportable ' VIEW 1' 'what VIEW does'
unportable ' WRITE $ZVERSION' 'what $ZVERSION does'
unportable ' WRITE "é"' 'ASCII'

cat >mixed.m <<'M'
top(a)	S:$d(a) $P(a,"s  $p",2)=$zd($H)    q:a   W $T(+1),$T ; s x=1
 ;;S X=$P(1,2)  
 h 1 H  D  
 . .zwri  W $$f($j,.a),$J(1,2)
 S a=$P(1) W 1
M
cat >long <<'M'
top(a)	SET:$data(a) $PIECE(a,"s  $p",2)=$zdate($HOROLOG) quit:a  WRITE $TEXT(+1),$TEST ; s x=1
 ;;S X=$P(1,2)  
 hang 1 HALT  DO
 . .zwrite  WRITE $$f($job,.a),$JUSTIFY(1,2)
 S a=$P(1) W 1
M
expect 0 fmt mixed.m
cmp -s out long || fail "the words were not spelled out"

# Formatting changes nothing but the text, and a second time changes nothing at all.
for routine in mixed.m "$root"/tests/cases/mumps/syntax/{forms,levels,messages,blocks}.m; do
    cp "$routine" same.m
    "$patois" dump ir same.m >before
    for option in --abbreviate --dialect=mumps; do
        expect 0 fmt --write "$option" same.m
        expect 0 fmt --check "$option" same.m
        expect 0 dump ir same.m
        cmp -s before out || fail "fmt $option changed the meaning of $routine"
    done
done

# The prompt waits for a block, and runs it at the first line without dots.
expect 0 repl -d mumps <<<$'for i=1,2 do\n. write i\n. write "-"\n\nwrite 3'
[[ $(tr -d '\n' <out) == 1-2-3 ]] || fail "the block was not read as a whole"
