jobs ; what jobs see of each other's work
polling ; neither side ever waits, so only the timer can commit
 job answer^jobs
 set ^ping=1
 for  quit:$data(^pong)
 set ^end=1
 write "answered",!
conflict ; a transaction that waits lets others in, and restarts if they change what it read
 set ^shared=1
 tstart ():serial
 set seen=^shared,^mine=seen
 if '$trestart job meddle^jobs do await($zjob)
 set restarts=$trestart
 tcommit  write restarts,^mine,$get(^peeked),!
 quit
answer for  quit:$data(^ping)
 set ^pong=1
 for  quit:$data(^end)
 quit
meddle set ^peeked=$data(^mine),^shared=2
 quit
await(job) for  quit:'$zgetjpi(job,"ISPROCALIVE")  hang .005
 quit
