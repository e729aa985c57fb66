blocks ; blocks of dotted lines, and the ways in and out of them
 do ^each($text(+0)) quit
run xecute %code quit
twice for i=1,2 do  write "-" do:i=2
 . write i
 . do  do
 . . write "+" quit
 . . write "no"
 quit
test if 1 do  write $test
 . new i if 0
 quit
orphan write "a"
 . write "no"
inside . write "no"
 do
 . . write "no"
 . write "b"
 ; a comment at this level ends the block
 . write "no"
 quit
empty do  write "alone" quit
again set n=0 do  write "."
top . set n=n+1 write n
 . goto top:n<3
 . goto:n<4 top+0
 quit
leave do  write "back" quit
 . goto out
out write "out " quit
enter goto inside
value() do  quit 1
 . quit 2
falls write "into "
formal(x) write "formal" quit
 ;;do twice
 ;;do test
 ;;do orphan
 ;;do empty
 ;;do again
 ;;do leave
 ;;do enter
 ;;do inside
 ;;write $$value()
 ;;do falls
 ;;do  write "no block here"
