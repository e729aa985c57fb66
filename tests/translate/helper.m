helper write "helper",! quit
greet(who) write "hello, ",who,! quit
twice(x) quit x*2
bye write "bye",! quit
