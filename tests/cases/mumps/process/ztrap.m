ztrap ; $ZTRAP tries the line again; ZGOTO ends frames.
 do retry,leave,unwind,exclusive,status,failing
 quit
retry new $ztrap set $ztrap="write ""trap"",! set y=1" kill y
 write "line",! write y,!
 set $ecode=""
 quit
leave new $ztrap set $ztrap="set $ecode="""" quit"
 do divide write "goes on",!
 quit
divide write 1/0
 quit
unwind new $ztrap,level set level=$zlevel,$ztrap="zgoto level:landing"
 do deeper(3) write "not reached",!
landing write $zlevel-level," ",$piece($zstatus,",",1,3),! set $ecode=""
 do back write "back",!
 quit
back do  write "not reached",!
 . zgoto level
deeper(n) do:n deeper(n-1) write 1/0
 quit
exclusive new $etrap set $etrap="quit"
 do  write $etrap,"|",$ztrap,!
 . set $ztrap="halt" write $etrap,"|",$ztrap,!
 quit
status new $etrap set $etrap="write $piece($zstatus,"","",1,3),! set $ecode="""""
 for code="write ^none","use ""closed""","open ""/none/such"":readonly","zgoto 99","zmessage 150373210" xecute code
 write $zposition,!
 quit
failing new $etrap set $etrap="write ""outer"",! set $ecode="""""
 do  write "not reached",!
 . new $ztrap set $ztrap="write ""inner"",! write nothing" do divide
 quit
