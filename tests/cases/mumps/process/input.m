input ; READ from standard input that is not a terminal.
 read a,b#3,*c,d:5 write a,"|",b,"|",c,"|",d,"|",$test,!
 read last write last,"|",$zeof,!
 read none write none,"|",$zeof,!
 write "ab",?5,$x,*65,$x,!
 set $x=10,$y=3 write $x,$y,!
 use $principal:width=5 write "1234567",!
 quit
