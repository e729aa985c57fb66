locks ; what another job can lock
 lock +^a(1,2),+^a(1,2),+b do probe
 lock -^a(1,2),-b do probe
 lock ^a do probe
 lock (^a(1,3),b(1)) do probe
 lock  do probe
 tstart  lock +^a trollback  do probe
 quit
probe kill ^answer
 job other^locks
 for  quit:$data(^answer)  hang .005
 write ^answer,!
 quit
other set answer=""
 for name="^a","^a(1)","^a(1,2)","^a(1,2,3)","^a(1,3)","b","^b" lock @name:0 set answer=answer_$test
 lock (^c,^a(1,2)):.02 set answer=answer_" "_$test
 lock  set ^answer=answer
 quit
