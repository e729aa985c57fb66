transactions ; commit, rollback, nesting and restart within one process
 new kept,other
 set ^a(1)=1,^a(2)=2
 tstart  set ^a(3)=3 kill ^a(1) write $tlevel,$order(^a("")) trollback  write $tlevel,! zwrite ^a
nested tstart  set ^b(1)=1 tstart  set ^b(2)=2 kill ^a tstart  write $tlevel
 trollback 1 write $tlevel set ^b(3)=3 tstart  set ^b(4)=4 tcommit  tcommit  write $tlevel,!
 zwrite ^a,^b
restart set kept(1)="before",other=0 if ^a(1)
 tstart kept:serial
 write $trestart,kept(1),$data(kept(2)),other,$test,^(2),$data(^c),!
 set kept(1)="after",kept(2)=1,other=other+1,^c=1 if 0
 do:$trestart<2 deeper
 tcommit  write $trestart,kept(1),^c,!
all set kept=1 tstart * write kept,$data(fresh) set kept=2,fresh=1 trestart:'$trestart  tcommit  write !
waits tstart ():transactionid="BATCH" set ^d=1 hang .01 set ^d=^d+1 write ^d tcommit  write ^d,!
errors do try("tcommit"),try("trollback"),try("trestart"),try("tstart  trestart")
 do try("do leave"),try("tstart  set ^e(1)=1 trollback  write ^(1)")
 do try("lock +^a tstart ():serial lock -^a")
 quit
deeper tstart  trestart
leave tstart ():serial quit
try(code) new $etrap set $etrap="write $piece($ecode,"","",2),! set $ecode="""" trollback:$tlevel"
 xecute code
 quit
