#!/bin/bash
# EXALT's run-time errors, limits, input encodings and formatter.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

fails() {
    expect 1 eval -d exalt "$1"
    has err "${@:2}"
}

gives() {
    expect 0 eval -d exalt "$1"
    is out "$2"
}

# Errors name the operands' shapes and types.
fails '_IOTA(3)+_A(1.,2.)' '+ cannot take INTEGER(3) and REAL(2)' '[ERR]'
fails '"A"*2' '* cannot take STRING and INTEGER'
fails '_RES(2,3;0) ?* _RES(2,3;0.)' 'INTEGER(2,3) and REAL(2,3)'
fails '_IOTA(3)(4)' 'subscript 4 is outside dimension 1 of INTEGER(3)'
fails '_IOTA(3)(1,1)' 'INTEGER(3) cannot take 2 subscript(s)'
fails '_IOTA(3)(1.5)' 'whole number'
fails 'DIM A(2); . A=_IOTA(3)' 'cannot assign REAL(3) to REAL(2)'
fails '. X=_IOTA(3)' 'cannot assign REAL(3) to a scalar'
fails '. A+B=_IOTA(3)' 'cannot split INTEGER(3) among 2 targets'
fails '. X=1&I' 'cannot convert COMPLEX to REAL'
fails '_S(1) &UNION _S("A")' 'SET(INTEGER) and SET(STRING)'
fails '_A(1,"A")' '_A cannot take INTEGER and STRING'
fails '_AM(1) ?- 2' 'MUTABLE(1) and INTEGER'
fails '_SS("ABC",2,5)' 'outside a STRING of 3'
fails 'IF 1,*' 'one LOGICAL value, not INTEGER'
fails 'FOR I=1,2,0;{}' 'step cannot be zero'
fails '_SQR(-1)' '_SQR has no REAL value at -1'
fails '_GAMMA(-2)' '_GAMMA has no value here'
fails '_SN(1)' 'no modulus has been set'
fails '_INV(_RES(3,3;_IOTA(9)))' 'singular'
fails '2^63' '[FXO]'
fails '_A(2^62,0) &MUL 2' '[FXO]'
fails '171!' '[FLO]'
fails '_F(1,1,1;1,2;1)' '_F has no value here'

# The prompt waits for END and REPEAT, and remembers declarations and subprograms.
expect 0 repl -d exalt <<'END_OF_INPUT'
INTEGER V(3)/1,2,3/
FUNCTION(INTEGER) TWICE((INTEGER)A)
. TWICE=A*2
END
10 FOR I=1,2
. V(I)=9.5
REPEAT 10
TWICE(V)
END_OF_INPUT
is out '18 18 6'

# Limits, from both sides.
nest='MUTABLE M; FOR I=2,N;{. M=_AM(M)}; PRINT _LEN(_STRUCT(M))'
gives ". N=2000; $nest" 4000
fails ". N=2001; $nest" 'nested more than 2000 deep'
shared='MUTABLE M,P; . M=_AM(1); . P=_AM(1); FOR I=1,N;{. M=_AM(M,M); . P=_AM(P,P)}; PRINT'
gives ". N=10; $shared _SIZE(M),M=P" '8192 _T'
for walk in '_SIZE(M)' 'M=P' 'M' '_L(A=M)=_L(A=P)'; do
    fails ". N=80; $shared $walk" 'more than 200000000 elements'
done
gives '&DIM &DIM ((32 &DIM 1) &DIM 0)' 32
fails '(33 &DIM 1) &DIM 0' 'more than 32 dimensions'
gives '&DIM (_A(0,419430400) &DIM _T)' '0 419430400'
fails '_A(0,419430401) &DIM _T' 'larger than 400 MB'
fails '_IOTA(999999999999)' 'larger than 400 MB'
fails '_IOTA(99999) &OP.(+) _IOTA(99999)' 'larger than 400 MB'
fails '_ES(_R(1,4000001),I,_T)' 'more than 4000000 members'
fails '_ES(_SPAN("A"),W,_T)' 'too many values'
fails 'STRING S/"A"/; WHILE _T,{. S=S ?+ S}' 'longer than'
fails $'F(1)\nFUNCTION F(X)\n. F=F(X)\nEND' '[ERR]'
fails $'F(1,1)\nFUNCTION F(X,Y)\n. F=_REDUC(F,_A(X,Y))\nEND' '[ERR]'
for opening in '(' '- ' '1+' '_ABS('; do
    awk -v text="$opening" 'BEGIN { printf " PRINT "; for (i = 0; i < 50000; i++) printf "%s", text; print 1 }' >deep.exl
    expect 1 run deep.exl
    has err 'nested more than'
done

# INPUT takes text as editors save it.
echo ' STRING S; INPUT S,N,X; PRINT S,N,X' >read.exl
printf '\xef\xbb\xbfcaf\xc3\xa9\r\n1\r\n2.5\x1a' >marked
printf 'caf\xe9\r1\r2.5' >legacy
printf '\xff\xfec\0a\0f\0\xe9\0\r\0\n\0001\0,\0002\0.\0005\0' >wide
for input in marked legacy wide; do
    expect 0 run read.exl <"$input"
    is out 'café 1 2.5'
done
expect 1 run read.exl <<<'“a” 1 2'
has err 'line 1 of the input has a curly quote'
expect 1 run read.exl <<<$'a\r\n1\xc2\xa02'
has err 'line 2 of the input has a no-break space'
expect 1 run read.exl <<<'a 1 x'
has err "expected REAL on line 1 of the input, but found 'x'"

# The formatter's layout; and that it is idempotent and keeps what programs print.
printf '%s\n' 'a  comment ' '10 for i=1,2' '  if i=1,{' ' print   "a  b",' ' i  @why' ' }' ' repeat 10' >loose.exl
expect 0 fmt loose.exl
is out 'a  comment
   10 FOR I=1,2
        IF I=1,{
          PRINT "a  b",
              I @why
        }
      REPEAT 10'
for name in assignment choices control numbers sets subprograms; do
    expect 0 fmt "$root/tests/cases/exalt/$name.exl"
    mv out formatted.exl
    expect 0 fmt --check formatted.exl
    expect 0 run formatted.exl
    cmp -s out "$root/tests/cases/exalt/$name.out" || fail "$name.exl changed its output"
done
