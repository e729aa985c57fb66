#!/usr/bin/env bash
# USM source at and beyond its limits, its formatter, and its prompt.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

# generate 'AWK STATEMENTS' N
generate() {
    awk -v n="$2" "BEGIN { $1 }" >program.u
}

prints() {
    expect 0 run program.u
    is out "$1"
}

nested='for (i = 0; i < n; i++) { print m "! 1"; print m ": 1"; m = m " " } print m "7 .TestPrint"'
generate "$nested" 200
prints 7
generate "$nested" 201
expect 1 run program.u
has err 'program.u:403:' 'nested more than 200 levels'

names='for (i = 1; i <= n; i++) { v = v " v" i; print i } print "{" v " .F\n}" v "\n.F" v "\nv9 .TestPrint"'
generate "$names" 200
prints 9
generate "$names" 201
expect 1 run program.u
has err 'more than 200 inputs' 'more than 200 outputs'

# What has no limit of its own must not meet one of the compiler's.
generate 'print "x"; for (i = 0; i < n; i++) print "1 .+"; print ".TestPrint"' 50000
prints 50000
generate 'for (i = 0; i < n; i++) print "x 1 .+\n1 .^ x"; print ".count .TestPrint"' 70000
prints 70000
generate 'print "4999 .^ x\n! x"; for (i = 0; i < n; i++) print ": " i "\n " i; print ":\n -1\n.TestPrint"' 5000
prints 4999
generate 'for (i = 0; i < n; i++) printf "? x = %d ", n - i - 1; print "\n 1 .TestPrint"' 50000
prints 1
generate 'for (i = 0; i < n; i++) print "{ .F" i "\n .F" i + 1 "\n}"; print "{ .F" n "\n} 1\n.F0 .TestPrint"' 5000
prints 1

cat >wide.u <<'END'
'heading
{ n .F  
    ! n
        'before a case
        : 1
            'inside
            ? n } 1 'beside
    '!end

    } 2
# 2
   "open  
   .TestPrint
'#end
END
printf '%b\n' "'heading" '{ n .F' '\t! n' "\t'before a case" '\t: 1' "\t\t'inside" "\t\t? n } 1 'beside" \
    "\t'!end" '' '} 2' '# 2' '\t"open  ' '\t.TestPrint' "'#end" >tidy.u
for program in wide.u tidy.u; do
    expect 0 fmt "$program"
    cmp -s out tidy.u || fail "$program was not formatted as tidy.u"
done
expect 0 run --std 2005 tidy.u

# Functions, variables and the stack outlive the line that made them, and an error.
expect 0 repl -d usm <<'END'
{ n .Outer
 n .Inner
}
{ n .Inner
 n n .*
}
3 4
5 .^ x
.Missing
.Outer .+ .TestPrint
{ .Date
} "mine"
x unset .Date .& .& .TestPrint
# 2 . i
 i .TestPrint

"F" .^ f
1 .^ f%1
2 .^ f%1
END
is out $'19\n50mine\n1\n2'
has err 'Method Not Found'
is F 2
