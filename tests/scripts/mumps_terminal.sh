#!/usr/bin/env bash
# M's principal device on a pseudo-terminal: READ, $KEY, Ctrl-C, BREAK, and the terminal's modes.
set -euo pipefail
patois=$(realpath "$1")
work=$(mktemp -d)
trap 'exec 3>&-; wait; rm -rf "$work"' EXIT
cd "$work"

cat >keys.m <<'END'
keys read "line:",x do show
 read "three:",x#3 do show
 read "code:",*x do show
 read "arrow:",x do show
 use $principal:noecho read "secret:",x do show
 use $principal:echo read "late:",x:.01 write " test=",$test do show
 write "ab" set x=$x do show
 set $etrap="write ""trapped"",! set $ecode=""""" do trapping
 use $principal:ctrap="" write "spin:" for  set x=1
trapping use $principal:ctrap=$char(3) read "ctrap:",x
show write " [",$zwrite(x),"|",$zwrite($key),"]",!
 quit
END
cat >steps.m <<'END'
steps set n=1 break
 set n=n+1
 set n=n*10
 write "n is ",n,!
 read "wait:",x
END
cat >session.sh <<END
trap : INT
before=\$(stty -g)
"$patois" run keys.m; echo "keys ended with \$?"
"$patois" run steps.m; echo "steps ended with \$?"
[ "\$before" = "\$(stty -g)" ] && echo "modes restored"
END

# Waits until the screen has shown this text since the text last waited for, then types.
seen=0
expect() {
  local screen deadline=$((SECONDS + 30))
  while ((SECONDS < deadline)); do
    screen=$(<screen.txt)
    screen=${screen:seen}
    if [[ $screen == *"$1"* ]]; then
      screen=${screen%%"$1"*}
      seen=$((seen + ${#screen} + ${#1}))
      printf '%b' "${2:-}" >&3
      return
    fi
    sleep 0.01
  done
  echo "the terminal never showed: $1" >&2
  cat -v screen.txt >&2
  kill -KILL "$terminal"
  exit 1
}

mkfifo keyboard
: >screen.txt
HOME=$work TERM=dumb SHELL=/bin/sh env --default-signal=INT \
  script --quiet --flush --command '. ./session.sh' /dev/null <keyboard >screen.txt &
terminal=$!
exec 3>keyboard

# shellcheck disable=SC2016 # The dollar signs are M's.
{
  expect 'line:' 'abx\177c\r'
  expect '["abc"|$C(13)]'
  expect 'three:' 'xyz'
  expect 'xyz ["xyz"|""]'
  expect 'code:' 'A'
  expect '[65|""]'
  expect 'arrow:' 'up\033[A'
  expect '["up"|$C(27)_"[A"]'
  expect 'secret:' 'word\r'
  expect ' ["word"|$C(13)]'
  expect 'late: test=0 [""|""]'
  expect 'ab [2|'
}
expect 'ctrap:' '\003'
expect 'trapped'
expect 'spin:' '\003'
expect 'keys.m:9:'
expect 'keys ended with 1'
expect 'Break at steps^steps'
expect '> ' 'set n=4 zstep\n'
expect 'Break at steps+1^steps'
expect '> ' 'zbreak steps+3 zcontinue\n'
expect 'Break at steps+3^steps'
expect '> ' 'set n=n+1 zcontinue\n'
expect 'n is 51'
expect 'wait:' '\003'
expect 'steps ended with 1'
expect 'modes restored'
! grep -q 'secret:word' screen.txt
