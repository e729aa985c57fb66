system ; Structured system variables, and the limits of error processing.
 set ^b=1,^a(1)=2,name="" lock +^a(1)
 for  set name=$order(^$global(name)) quit:name=""  write name," "
 write $order(^$g(""),-1)," ",$data(^$g("a"))>0,$data(^$g("c")),!
 write $data(^$job($job))>0,$data(^$j(0))," ",^$job($job,"CHARACTER")," ",$order(^$job($job,"")),!
 write $order(^$lock(""))," ",$data(^$lock("^a(1)"))," ",$get(^$lock("^b"),"free"),!
 write $data(^$routine("system"))>0,$data(^$r("none"))," ",$order(^$routine("syste")),!
 write $order(^$device(""))," ",$order(^$system(""))=$system," ",$order(^$character("")),!
 for code="write ^$job(0)","set $x=-1","set $ecode=""U1""","write $text(+-1)","read x#0","write $stack(0,1)" do try(code)
 for code="view ""NOTHING""","open ""f"":colour","open ""f"":::""tape""","write /nothing","do forever" do try(code)
 if 0
 do  write $test,!
 . if 1
 do keeps write $test,!
 write $stack(0)," ",$stack(1)="",$stack(-1),$estack," ",$stack(0,"mcode")=$text(@$zposition),!
 write /cup(2,5) set at=$x_","_$y write !,at,!
 quit
try(code) new $etrap,$estack set $etrap="quit:$estack  write $piece($ecode,"","",2),! set $ecode="""""
 xecute code
 quit
forever do forever
keeps new $test if 1
 quit
