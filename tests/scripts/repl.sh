#!/usr/bin/env bash
# patois repl: from a pipe, and on a terminal.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

expect 0 repl <<'END'
set x=6
write x/0
write (
write x*7,!
END
is out 42
has err '[M9]' 'expected'
expect 3 repl <<<$'zhalt 3\nwrite "not reached"'
is out ''

expect 0 repl -d usm <<'END'
{ n .Double
 n 2 .* n
} n

21 .^ x
.Nonsense
x .Double .TestPrint
END
is out 42

expect 0 repl -d exalt <<'END'
INTEGER N
FOR I=1,6;{
. N=N+7
}
PRINT (1 +* )
PRINT N
END
is out 42
expect 2 repl file.m

terminal() {
    tmux -S "$scratch/tmux" -f /dev/null "$@"
}
trap 'terminal kill-server 2>/dev/null; rm -rf "$scratch"' EXIT

# see PATTERN: waits for a line of the screen to match.
see() {
    for _ in {1..1500}; do
        terminal capture-pane -p >out
        ! grep -qE -- "$1" out || return 0
        sleep 0.02
    done
    fail "the screen never showed: $1"
}

# enter KEY...: waits for an empty prompt, clears the screen, and types.
enter() {
    for _ in {1..1500}; do
        [[ ! $(terminal capture-pane -p) =~ (\>|\$)$ ]] || break
        sleep 0.02
    done
    terminal send-keys C-l "$@"
}

terminal new-session -d -x 80 -y 24 \
    "env PS1='$ ' HISTFILE= HOME='$scratch' PATH='$(dirname "$patois"):$PATH' bash --norc"

enter 'patois repl' Enter
see '^mumps>$'
enter 'set answer=6' Enter
enter 'wri' Tab ' ans' Tab '*$leng' Tab '("1234567")' Enter
see '^42$'
enter 'write $t' Tab
see '\$test .*\$translate'
terminal send-keys C-c
enter 'write "looping",! for  set i=1' Enter
see '^looping$'
terminal send-keys C-c
enter 'write "waiting",! hang 1000' Enter
see '^waiting$'
terminal send-keys C-c
enter 'write answer+1' Enter
see '^7$'
enter C-d
see '^\$$'
enter 'patois repl' Enter
see '^mumps>$'
enter Up
see '^mumps> write answer\+1$'
terminal send-keys C-u C-d
see '^\$$'

printf 'stop set x=1\n break\n set x=x+1\n write "x is ",x,!\n' >stop.m
enter 'patois run stop.m' Enter
see '^mumps \(break\)>$'
enter 'set x=40 zstep' Enter
see 'stop\+[23]'
enter 'zcontinue' Enter
see '^x is 41$'

enter 'patois repl -d usm' Enter
see '^usm>$'
enter '5 .^ kept' Enter
enter '@ 1' Enter
see '^ *\.\.\.$'
terminal send-keys Tab '"looping" .TestPrint' Enter Enter
see '^looping$'
terminal send-keys C-c
see 'stopped by Ctrl-C'
enter 'kept .TestPrint' Enter
see '^5$'
enter C-d
see '^\$$'
