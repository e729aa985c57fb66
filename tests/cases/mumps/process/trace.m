trace ; VIEW "TRACE" counts the runs of each line.
 view "TRACE":1:"^t(1)" do work
 view "TRACE":0:"^t(1)"
 for line=1:1:4 write +$get(^t(1,"trace","work",line))," "
 write +^t(1,"trace","work"),!
 quit
work ;
 for index=1:1:3 do
 . set last=index
 quit:last
 write "not reached"
