etrap ; $ETRAP runs where the error was, and again at each level below until $ECODE is cleared.
 for case="handled","passed","second","inside","function","block","jump","indirect","user","cleared","bare","rethrown" do
 . write "-- ",case,!
 . do top
 quit
top new $etrap,$estack
 set $etrap="write ""top "",$estack,"" "",$$codes(),! do levels set $ecode="""""
 do @case
 write "returned",!
 quit
codes() new index,list
 set list=""
 for index=2:1:$length($ecode,",")-1 set:$piece($ecode,",",index)'?1"Z".E list=list_$piece($ecode,",",index)_" "
 quit $piece(list," ")
levels new level
 for level=4:1:$stack(-1) write " ",$stack(level)," ",$stack(level,"place")," ",$piece($stack(level,"ecode"),",",2),!
 quit
divide write 1/0
 quit
undefined write nothing
 quit
handled new $etrap set $etrap="write ""handler "",$estack,! set $ecode="""""
 do divide write "goes on",!
 quit
passed new $etrap set $etrap="write ""handler "",$estack,!"
 do divide write "not reached",!
 quit
second new $etrap set $etrap="write ""handler "",$estack,! do undefined"
 do divide
 quit
inside new $etrap set $etrap="write ""handler "",$estack,! write nothing"
 do divide
 quit
function new $etrap set $etrap="write $quit,! set $ecode="""" quit:$quit 7"
 write 1+$$failing(),!
 quit
failing() quit 1/0
block new $etrap set $etrap="set $ecode="""" write ""handler "",$estack,!"
 for index=1:1:2 do
 . write 1/0
 quit
jump new $etrap set $etrap="goto landing"
 write 1/0
landing set $ecode="" write "landed ",$estack,!
 quit
indirect new $etrap set $etrap=""
 xecute "set x=""1/0"" write @x"
 quit
user new $etrap set $etrap=""
 set $ecode=",Umine,"
 quit
cleared new $etrap set $etrap="write ""handler "",$estack,! set $ecode="""" write nothing"
 write 1/0
bare new $etrap set $etrap="write ""handler "",$estack,"" "",$$codes(),! set $ecode="""" quit"
 write $$failing(),"not reached",!
rethrown new $etrap set $etrap="write ""handler "",$estack,"" "",$$codes(),! quit"
 write $$failing(),"not reached",!
