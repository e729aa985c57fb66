#!/usr/bin/env bash
# A runaway program meets a stated limit, within 2 GB of memory and a few seconds of CPU time.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

# The sanitizers reserve terabytes of addresses, and are several times slower.
is_sanitized || ulimit -v $((2 * 1024 * 1024)) -t 10

# stops EXTENSION TEXT: the program on standard input must fail with this text, not for want of memory.
stops() {
    cat >"runaway.$1"
    expect 1 run "runaway.$1"
    lacks err 'out of memory'
    has err "$2"
    (($(wc -c <err) < 20000)) || fail "the error floods the terminal"
}

repeat() {
    head -c "$2" /dev/zero | tr '\0' "$1"
}

stops m nested <<<" write $(repeat '(' 1000000)"
stops m nested <<<" write $(repeat - 1000000)1"
stops m nested <<<" write $(repeat @ 1000000)x"
stops m deep <<<'again do again'
stops m deep <<<$' write $$f(1)\nf(n) quit $$f(n+1)+1'
stops m deep <<<' set x="xecute x" xecute x'
stops m deep <<<' set x="@x" write @x'
stops m long <<<' set x="a" for  set x=x_x'
stops m long <<<' write $length($justify("",999999999999))'
stops m long <<<' set $piece(x,",",999999999999)=1'

stops u deep <<<$'{ .Again\n .Again\n}\n.Again'
stops u stack <<<$'@ 1\n 1'
stops u long <<<$'"a" .^ x\n@ 1\n x x .& x'
stops u nested < <(for depth in {0..1500}; do printf '%*s? 1\n' "$depth" ''; done)

stops exl nested <<<"      PRINT $(repeat '(' 1000000)"
stops exl larger <<<$'      PRINT _IOTA(999999999999)\n      END'
stops exl larger <<<$'      DIM A(100000,100000,100000)\n      END'

# However little memory is left for BLAS, it gives the product or an error, and does not spin.
printf '      %s\n' 'DIM A(300,300)' '. A=1.' '. A=A ?* A' 'PRINT _ROUND(A(1,1))' END >blas.exl
is_sanitized || for megabytes in 50 100 150 200 300; do
    (ulimit -v $((megabytes * 1024)) && exec "$patois" run blas.exl &>out) || true
    grep -qE '^300$|out of memory|need BLAS' out || fail "BLAS in $megabytes MB"
done
is_sanitized || is out 300

# Well within the limits, all is well.
echo " write $(repeat '(' 200)1$(repeat ')' 200),\$\$f(50000),\$length(\$justify(1,2000000)) quit" >deep.m
echo 'f(n) quit:n=0 "" quit $$f(n-1)' >>deep.m
expect 0 run deep.m
is out 12000000
