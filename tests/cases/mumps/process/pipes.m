pipes ; PIPE devices and ZSYSTEM.
 open "p":(command="tr a-z A-Z; exit 3")::"pipe" use "p"
 read early:0 set timely=$test
 write "one",!,"two",!,/eof read a,b,c set end=$zeof
 close "p" write timely," ",a," ",b," ",end," ",$zclose,!
 open "p":(command="echo out; echo error >&2":readonly:stderr="e")::"pipe"
 use "p" read a use "e" read b close "p" write a," ",b,!
 zsystem "echo from the shell; exit 4" write $zsystem,!
 quit
