#!/usr/bin/env bash
# patois conform: each kind of expectation, passing and failing, and each form of report.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

mkdir good bad good/copy.files
cd good
printf 'echo read x write x,$$two^helper,! quit\n' >echo.m
printf 'helper quit\ntwo() quit 2\n' >helper.m
echo one >echo.in
echo one2 >echo.out
printf ' open "data" use "data" read x close "data" write x,$zcmdline,!\n' >copy.m
echo kept >copy.files/data
echo '-- word' >copy.opt
echo keptword >copy.out
printf ' write 1/0\n' >divide.m
echo '[M9]' >divide.err
printf ' zhalt 3\n' >status.m
echo 3 >status.status
printf 'write 6*7,!\n' >typed.m
echo eval >typed.opt
echo 42 >typed.out
printf ' merge A=B\n' >level.m
printf 'std 1990\n1 1995\nstd 1995\n' >level.reject
cd ../bad
printf ' write 1,!,"two",!,3,!\n' >'output # <&>.m'
printf '1\n2\n3\n' >'output # <&>.out'
printf ' write 1\n' >unended.m
echo 1 >unended.out
printf ' write 1/0\n' | tee message.m >crash.m
echo 'another message' >message.err
: >crash.out
printf ' set x=1\n set y=\n' >place.m
echo 1 >place.reject
printf ' quit\n' >garbled.m
echo 'line one' >garbled.reject
cd ..

env --ignore-signal=CHLD "$patois" conform good >out || fail "exit statuses were lost"
expect 0 conform good
is out '6 cases: 6 passed, 0 failed; not run: 1 program without expectations'
expect 1 conform bad
has out '6 cases: 0 passed, 6 failed' '2 - 2' '2 + two' '1 + 1 (no line end)' \
    'lacks: another message' 'exited with status 1, but should have exited with 0' \
    'not listed: 2:' 'not found: 1' 'line 1 of its .reject file'

expect 1 conform --format tap good bad
has out 'TAP version 13' '1..12' 'ok 1 - good/copy.m' 'not ok 10 - bad/output \# <&>.m'
expect 1 conform --format junit good bad
python3 - <<'END' || fail "the JUnit report is wrong"
import xml.etree.ElementTree as tree
suite = tree.parse("out").getroot()[0]
assert (suite.get("tests"), suite.get("failures")) == ("12", "6")
assert "bad/output # <&>.m" in [case.get("name") for case in suite.findall("testcase[failure]")]
END

mkdir slow
printf ' for  hang 1\n' >slow/forever.m
: >slow/forever.out
expect 1 conform --timeout 0.2 slow
has out 'ran past the time limit of 0.2 s'

# Another implementation, named by a relative path, and names that a shell would take for code.
ln -s "$patois" other
expect 0 conform --against './other run {}' good
has out '3 passed, 0 failed, 3 skipped'
expect 0 conform --std 1990 --against-check './other check --std 1990 {}' good/level.m
expect 1 conform --std 1990 --against-check 'true {}' good/level.m
expect 1 conform --against 'no-such-command {}' good/divide.m
odd="it's \"odd\"; \$(echo a)"
mkdir "$odd"
echo ' quit' | tee "$odd/$odd.m" "$odd/$odd.out" "$odd/plain.m" >"$odd/plain.out"
for command in 'cat {}' "cat '{}'" 'cat "{}"' "sh -c 'cat {}'"; do
    expect 0 conform --against "$command" "$odd"
    has out '2 passed'
done

# Coverage counts what is compiled at run time, too.
expect 0 conform --coverage good/divide.m
has out 'grammar rules reduced' 'never reduced: input ::= GOAL_COMMANDS'
lacks out 'never reduced: operator ::= SLASH'
expect 1 conform --require-coverage good/typed.m
lacks out 'never reduced: input ::= GOAL_COMMANDS'

expect 2 conform good/helper.m
expect 2 conform missing
expect 2 conform --against cat good
expect 2 conform --timeout 0 good
expect 2 conform --format xml good
