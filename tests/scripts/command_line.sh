#!/usr/bin/env bash
# The messages and exit statuses that every command shares, and `run`, `eval` and `dump`.
# shellcheck disable=SC2016 # dollar signs are M's
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

expect 0 --version
has out 'patois '
expect 0 --help
for command in $(sed -n '/^commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' out) run; do
    expect 0 "$command" --help
    has out "usage: patois $command" example:
done

# Wrong calls.
echo ' write "hello",$zcmdline,!' >hello.m
cp hello.m hello.txt
mkdir folder.m
wrong() {
    expect 2 "${@:2}"
    has err "$1"
}
wrong 'usage: patois'
wrong "no command 'walk'" walk
wrong 'name a program' run
wrong 'cannot read absent.m: No such file' run absent.m
wrong 'Is a directory' run folder.m
wrong "the extension of 'hello.txt' names no dialect" run hello.txt
wrong "no dialect 'cobol'" run -d cobol hello.m
wrong "no level '1900'" run --std 1900 hello.m
wrong "no option '--colour'" run --colour hello.m
wrong "no option '--restrict'" run --restrict hello.m
wrong '--std needs a value' run --std
wrong '--restricted takes no value' run --restricted=yes hello.m
wrong 'choose a dialect' eval 'write 1'
wrong 'give a stage' dump leaves hello.m

# Ways to name a program. What follows it is its own.
expect 0 run -d mumps hello.txt
is out hello
expect 0 run hello.m --help
is out hello--help
expect 0 run -d mumps - <hello.m
is out hello
expect 0 run -r . ^hello
is out hello
expect 0 eval 'write 6*7' --dialect=mumps
is out 42

# An error gives its place, the line with a caret, and the call stack; after the output so far.
printf '%s\n' 'fault write "before",! do inner' ' quit' 'inner write 1/0' >fault.m
expect 1 run fault.m
is out before
has err 'fault.m:3:14: error: ' '[M9]' 'inner write 1/0' '^' 'in inner^fault (fault.m:3)' \
    'in fault^fault (fault.m:1)'
echo '1 2 .+ "open' >syntax.u
expect 1 run syntax.u
has err 'syntax.u:1:8: error: '

status=0
"$patois" run hello.m >/dev/full 2>err || status=$?
((status == 1)) || fail "a failed write gave the status $status"
has err 'No space left'

# A file that is opened never stands in for a closed stream.
expect 0 eval -d mumps 'set ^a=1'
! "$patois" db dump >&- 2>err || fail "a dump to nowhere succeeded"
has err 'Bad file descriptor'
! "$patois" eval -d mumps 'if ^a write 1/0' 2>&- || fail "an error went unnoticed"
lacks patois.db-lock error

expect 1 repl -d exalt </
has err 'cannot read standard input: Is a directory'

# Streams that another process has made non-blocking are waited for.
cat >late.py <<'END'
import os, subprocess, sys, time
(input_end, feed), (drain, output_end) = os.pipe(), os.pipe()
os.set_blocking(input_end, False)
os.set_blocking(output_end, False)
child = subprocess.Popen(sys.argv[2:], stdin=input_end, stdout=output_end)
os.close(output_end)
time.sleep(0.2)
os.write(feed, sys.argv[1].encode() + b"\n")
os.close(feed)
time.sleep(0.2)
sys.stdout.buffer.write(os.fdopen(drain, "rb").read())
sys.exit(child.wait())
END
python3 late.py 'for i=1:1:100000 write i,!' "$patois" repl >out 2>err || fail "repl did not wait"
seq 100000 | cmp -s - out || fail "output to a non-blocking pipe was lost"
python3 late.py 21 "$patois" eval -d exalt ' INPUT N; PRINT 2*N' >out 2>err || fail "INPUT did not wait"
has out 42

for stage in tokens:WRITE ast:hello ir:device.write bytecode:device.write; do
    expect 0 dump "${stage%:*}" hello.m
    has out "${stage#*:}"
done
expect 0 dump operations
has out '| `decimal.add` |'
