#!/usr/bin/env bash
# Each way in which USM's simulated .Transact can end, and the forms of the terminal's input.
# shellcheck source=tests/scripts/common.bash
source "$(dirname "$0")/common.bash"

card=4111111111111111
swipe="swipe ;$card=3001101?"

# pay 'CARD TYPE' RESULT EVENT...: the events must be exactly those that it asks for.
pay() {
    printf '%s .Transact result\n.AnyKey .TestPrint\nresult .TestPrint\n' "$1" >pay.u
    printf '%s\n' "${@:3}" 'key !' >events
    expect 0 run --clock 2030-01-31 --input events pay.u
    [[ $(tail -n 2 out) == $'33\n'"$2" ]] || fail "$1 did not give $2"
    lacks out "$card"
    lacks out 4821
}

pay '30 0' 0 "$swipe" 'type 1111' 'type 5000' enter
has out 'SIMULATION' 'MERCHANT COPY' 'CUSTOMER COPY' '**** 1111' '5000.00' APPROVED
pay '90 0' 0 "swipe %B$card^A/B^3001?" 'type 1111' 'type 0' 'type 1.234' 'type ,5' timeout
has out 'Expected an amount' ' 0.50'
pay '10 1' 0 enter 'type 123' "type $card" 'type 1330' 'type 0130' 'type 20' 'type 12' 'type 4821' enter
has out 'CASH WITHDRAWAL' 'Savings account'
pay '40 9' 0 "$swipe" 'type 1111' 'choose 2' 'type 1' 'type 2' 'type 4821' enter
has out 'Cheque account' ' 1.00' ' 2.00'
pay '30 20' 0 "$swipe" 'type 1111' 'type 9000' enter
pay '20 30' 0 "$swipe" 'type 1111' 'type 4821' cancel
has out 'Balance'
pay '91 0' 0 'type 9000' enter
pay '92 0' -7 'type 1' cancel
has out REVERSED

pay '30 0' 5 'swipe ;4000000000000002=3001?' 'type 0002' 'type 1' enter
has out '05 REFUSED'
lacks out 'MERCHANT COPY'
pay '30 9' 51 "$swipe" 'type 1111' 'type 5000' 'type 0.01' enter
pay '10 0' 55 "$swipe" 'type 1111' 'type 1' 'type 0000' enter
pay '30 0' -1 cancel
pay '10 0' -1 "$swipe" 'type 1111' 'type 1' timeout
pay '31 0' -2
pay '30 2' -2
pay '91 30' -2
pay '30 0' -3 'swipe ;4111111111111112=3001?' enter
pay '30 0' -4 "swipe ;$card=2912?" enter
pay '30 0' -5 "$swipe" 'type 1112' enter
pay '30 0' -6 'swipe ;nonsense?' enter
[[ $(echo *) == 'err events out pay.u' ]] || fail "a payment wrote a file: $(ls)"

# Input as editors save it.
printf '"A|" .Form a\n.AnyKey k\na .TestPrint\n' >form.u
for input in 'type é\nenter' 'type é \r\n\r\nenter\r\n' 'type é\renter\r' 'type \xE9\nenter\n\x1A' \
    '\xEF\xBB\xBFtype é\nenter\n' "$(printf 'type é\nenter\n' | iconv -f UTF-8 -t UTF-16 | od -An -v -tx1 | tr -d '\n' | sed 's/ /\\x/g')"; do
    expect 0 run form.u < <(printf '%b' "$input")
    [[ $(tail -n 1 out) == é ]] || fail "$input was misread"
done

refused() {
    expect 1 run form.u < <(printf '%b' "$1")
    has err 'Input Error' "$2"
}
refused '' 'ran out while the terminal waited for an answer'
refused '\n# remark\ntype\xC2\xA0x' '<stdin>:3: expected an answer'
has err 'a no-break space'
refused 'type a|b' "the keypad has no '|'"
refused "type $(printf '%0256d' 0)" 'the answer is too long'
refused "type $(printf '%0255d' 0)\ntimeout" 'this wait has no time limit'
refused 'enter now' 'expected nothing after this word'
refused 'key ab' 'expected one ASCII character'
refused 'type4821' "but found 'type...'"
refused 'type \0' 'not a line of text'
echo '"M" "only" 1 .Menu' >form.u
refused 'choose 2' 'the menu has no such option'
refused 'choose one' "expected an option's number"

for option in '--clock 2030-02-30' '--clock soon' '--timeout -1' '--input missing'; do
    # shellcheck disable=SC2086
    expect 2 run $option form.u
done
