#!/usr/bin/env bash
# examples/till.u, from its input file and then by hand on a pseudo-terminal.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

expect 0 run --clock '2030-01-31 09:30:00' --user Ann --input "$root/examples/till.keys" "$root/examples/till.u"
has out 'G R E E N   S T A L L' '2 x Honey' 'T O T A L   5 6 . 0 0' 'Served by Ann' 'Cards: 56.00' \
    'The till is closed'
is STOCK $'Apples|450|40\rHoney|2800|4\rRye bread|1950|12\rPlum jam|2250|9'
is SALES '2030-01-31|09:30:00|5600|card'

terminal() {
    tmux -u -S "$scratch/socket" -f /dev/null "$@"
}
trap 'terminal kill-server; rm -rf "$scratch"' EXIT

# see PATTERN KEY...: waits for the pattern to be on the screen, and then presses the keys.
see() {
    for _ in {1..1500}; do
        terminal capture-pane -p >out
        if grep -qE -- "$1" out; then
            (($# == 1)) || terminal send-keys "${@:2}"
            return
        fi
        sleep 0.02
    done
    fail "the screen never showed: $1"
}

printf '"title" "one" 1 .Menu choice\n"gave " choice .& .TestDisp\n1 0 ./\n' >idle.u
cat >session.sh <<'END'
trap : INT
export LC_ALL=C.UTF-8
modes=$(stty -g)
ended() {
    echo "$1 ended with $2 and $([ "$modes" = "$(stty -g)" ] && echo the same modes)"
    read -r _
    clear
}
"$patois" run "$root/examples/till.u"; ended first $?
"$patois" run "$root/examples/till.u"; ended second $?
"$patois" run --timeout 1 idle.u; ended third $?
END
terminal new-session -d -x 80 -y 24 'bash session.sh'

see '^>\[1\] Sell' Down
see '^>\[2\] Restock' Enter
see 'RESTOCK' 4
see '^>\[4\] Plum jam' Enter
see 'Name \|Plum jam_' BSpace BSpace BSpace pâtéé BSpace Down C-u 990
see 'Cents\|990_' Enter Enter
see '^>\[2\] Restock' Up Enter
see 'BASKET: 0.00' 4 Enter
see 'How many\|1_' Enter
see 'BASKET: 9.90' 5 Enter
see '\| +T O T A L   9 \. 9 0 \|' 3 Enter
see 'F2 +swipe' F2
see 'Last 4 digits' 1111 Enter 9.90 Enter 4821
see 'PIN\|\*\*\*\*_' Enter
see 'MERCHANT COPY' Enter
see 'CUSTOMER COPY' PPage
see 'G R E E N'

terminal resize-window -x 12 -y 3
terminal resize-window -x 50 -y 40
see '^\+- Paper' Escape
terminal resize-window -x 80 -y 60
see 'first ended with 0 and the same modes'
has out 'CUSTOMER COPY' 'The till is closed'
has STOCK 'Plum pâté|990|8'

terminal send-keys Enter
see '^>\[1\] Sell' C-c
see 'second ended with 130 and the same modes' Enter
see 'third ended with 1 and the same modes'
has out 'gave -1' 'idle.u:3:5: error: Division by Zero'
