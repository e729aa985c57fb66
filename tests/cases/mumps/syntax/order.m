order ; the standard's order of evaluation
 do ^each($text(+0)) quit
run xecute %code quit
say(x) write "<",x,">" quit x
bump() set x=x+1 quit 0
pair(a,b) quit $get(a,"-")_$get(b,"-")
 ;;write 1+2*3,";",-2**2,";",1>=1,2<=1,1'<2,1'&0
 ;;write 0&$$say(1),1!$$say(0)
 ;;write 0&missing
 ;;write $data(x)&(x=0),'$data(x)!x
 ;;set ^a(1)=1,^b(1)=2 write 0&^a(1),$reference
 ;;set x=1 write x+$$bump,$$pair(x,$$bump)
 ;;set x=1,x=x_$increment(x)_x write x
 ;;write $select($$say(0):$$say(1),$$say(2):$$say(3),$$say(4):5)
 ;;write $select(0:1)
 ;;set a=1 write $$pair,a
 ;;do say($$say(1)):$$say(0) xecute $$say("write 2"):$$say(1)
 ;;set a(1)=1 write $get(a(1),$increment(a(1)))
 ;;set ^a(1,2)=1,^b(2)=5 write $get(^a(1,3),^(2)),$get(^(2),^b(2)),$reference
 ;;set ^a(1,1)=-1,^a(1,2)=0,^b(1)=1 write $order(^a(1,2),^(1)),$order(^(1),^b(1)),$reference
