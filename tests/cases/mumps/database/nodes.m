nodes ; reading, writing and walking globals
 new at,subscript
 write $data(^a),$get(^a,"-"),$order(^a("")),$query(^a),!
 for subscript=10,"a",-1,.5,"01",-1.01,1E46,-1E46,1E-43,0,"1.0",$char(0),$char(1),$char(255),100,"-",123456789012345678,1E18 set ^a(subscript)=subscript
 set at="" for  set at=$order(^a(at)) quit:at=""  write $zwrite(at),$select(^(at)=at:" ",1:"?")
 write ! for  set at=$order(^a(at),-1) quit:at=""  write $zwrite(at)," "
 write !
 kill ^a
 set ^a=0,^a(1)=1,^a(1,2)=12,^a(1,2,3)=123,^a(2,"x")="2x",^a("x""y",$char(9))="",^ab=1,^%a=1
 write $data(^a)," ",$data(^a(1,2,3))," ",$data(^a(2))," ",$data(^a(3)),!
 set at="^a" for  set at=$query(@at) quit:at=""  write at," "
 write !,$query(^a(1,"")),$query(^a(1,3)),"[",$order(^a(1,2),-1),"]",$order(^a(1,""),-1),!
 write $order(^%a),$order(^a),"[",$order(^ab),"]",$order(^ab,-1),!
 write $next(^a(-1)),$next(^a(1)),$next(^a(1,2)),!
naked write ^a(1,2),^(2,3),^(3)," ",$reference,!
 set ^(4)=^a(2,"x") write $reference,!
 write $order(^a(1,"")),$data(^(2)),$name(^(7,8)),!
kills zkill ^a(1) write $data(^a(1))
 kill ^a(1,2) write $data(^a(1))
 kill ^a write $data(^a),$data(^ab),!
increments write $increment(^n),$increment(^n,"1.5 kg")," ",$increment(^n(1),-3)," "
 set ^n="7 up" write $increment(^n),!
large set ^n($justify("",500))=$justify("x",1048576) write $length(^n($justify("",500))),!
errors do try("write ^a(1,""b"")"),try("write ^n,^(1)"),try("set ^a("""")=1")
 do try("write $order(^a("""",1))"),try("set ^a($justify(1,2000))=1"),try("write ^|""no/such""|a")
 quit
try(code) new $etrap set $etrap="write "" "",$select($ecode["",M"":$piece($ecode,"","",2),1:""Z""),! set $ecode="""""
 xecute code
 quit
