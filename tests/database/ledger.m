ledger ; Workers that count their work twice, in a shared total and in their own tally.
 quit
 ;
work ; arguments: the method, the worker's name, and how many pieces to do, or 0 for no end
 new count,method,name,piece
 set method=$piece($zcmdline," "),name=$piece($zcmdline," ",2),count=$piece($zcmdline," ",3)
 for piece=1:1 do @method do:piece#7=0!(piece=count) report quit:piece=count
 quit
 ;
report ; the output leaves at the HANG, so it must have been committed by then
 write name,"=",^tally(name),!
 hang .0001
 quit
 ;
lock ; a crash may split these two, but loses neither once they are reported
 lock +^total("lock")
 set ^total("lock")=$get(^total("lock"))+1,^tally(name)=$get(^tally(name))+1
 lock -^total("lock")
 quit
 ;
increment if $increment(^total("increment")),$increment(^tally(name))
 quit
 ;
transaction do transfer("")
 quit
 ;
batch do transfer("BATCH")
 quit
 ;
transfer(id) ; whole or absent: the accounts sum to zero, and the total is the sum of its parts
 new from,to
 set from=$random(50),to=$random(50)
 tstart ():(serial:transactionid=id)
 set ^account(from)=$get(^account(from))-5
 set ^total("transaction")=$get(^total("transaction"))+1,^note(from)=$justify("",$random(6000))
 set (^tally(name),^part(name))=$get(^tally(name))+1
 set ^account(to)=$get(^account(to))+5
 tcommit
 quit
 ;
audit ; arguments: NAME=TALLY for each worker's last report
 new all,at,report
 lock +^total:60 else  write "a lock is stuck",! quit
 set ^audited=$horolog
 if $$sum("^account") write "the accounts do not balance",! quit
 if $$sum("^part")-$get(^total("transaction")) write "a transaction is not whole",! quit
 if $$sum("^tally")>$$sum("^total") write "an update was lost",! quit
 set all=1
 for at=1:1:$length($zcmdline," ") set report=$piece($zcmdline," ",at) do:report'=""
 . if $get(^tally($piece(report,"=")))<$piece(report,"=",2) write report," is missing",! set all=0
 write:all "ok",!
 quit
 ;
sum(global) new at,sum
 set sum=0,at=""
 for  set at=$order(@global@(at)) quit:at=""  set sum=sum+@global@(at)
 quit sum
 ;
jobs ; arguments: the method, the number of jobs, and how many pieces each does
 new at,jobs
 set jobs=$piece($zcmdline," ",2)
 kill ^total,^tally,^part,^finished
 for at=1:1:jobs job job($piece($zcmdline," "),at,$piece($zcmdline," ",3))
 for  quit:$get(^finished)=jobs  hang .01
 write $$sum("^total")," ",$$sum("^tally"),!
 quit
 ;
job(method,name,count) new piece
 for piece=1:1:count do @method
 if $increment(^finished)
 quit
