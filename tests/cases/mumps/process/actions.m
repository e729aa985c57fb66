actions ; Breakpoints and steps that run code, and ZGOTO by a number of levels.
 zbreak first:"write ""<"",$zposition,"":"",pass,"">""":2,remark:"do mark"
 for pass=1:1:3 do first write !
 zshow "b"
 zbreak -*,remark:"write 1",remark+1:"write 2" do first write !
 zbreak -* do first write !
 do steps
 do failing
 do outer write " ",$zlevel,!
 quit
first write "a"
remark ; A line with no commands can have a breakpoint.
 write "b" quit
mark write "*" if 0
 quit
steps set $zstep="write $zposition,! zstep into" zstep into
 if 1
 do mark
 zstep over:"write ""last "",$zposition,!"
 quit
failing new $etrap set $etrap="write $piece($ecode,"","",2),! set $ecode="""" zbreak -*"
 zbreak failing+2:"write 1/0"
 write "not reached",!
 quit
outer do middle write "outer" quit
middle do inner write "not reached" quit
inner zgoto -2
