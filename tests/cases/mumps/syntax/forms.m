forms ; the rarer forms of each command, which are checked and not run
private: quit
list() quit
1:(a,b) quit:a  quit *a
 break  break 1,2:3 halt  h  h:1  h 1,2 hang 1 new  lock  kill  zdeallocate
 tstart  tcommit  trestart  trollback  trollback 1
 tstart a tstart * tstart ():serial tstart (a,@b):(s:transactionid="t") tstart :s
 do list,+1,+1^forms,list+1^forms,^forms(1),list^|"e"|forms,list(,.a)
 do &a,&a(1),&a.b,&a.b^c(1) write $&a.b(1)
 goto list:1,1
 job list,list():(output="f":error="g"),list::5,list:input="f":5,|"e"|list
 kill a,^b(1),^(2),(a,@b),*a,*
 new a,@a,(a,b),$estack,$etrap,$test,$ztrap
 merge a=^b,@a,@a@(1)=^|"e"|b(1)
 set *a=b,*a(1)=$$list,$zpiece(a,1,2,3)=1,$zextract(a)=1,$ztrap="",$etrap=""
 lock a,^b(1):1,+(a,^b,@c):1,-a,|"e"|a,["e"]a zallocate a,(a,b):1 zdeallocate a,(a,b)
 open 1,1:readonly,1:(append::recordsize=1):5,1::5:"s",1:::("s","t","u"),1:("r"):1
 use 1,1:width=1,1::"s" close 1,1:delete
 read "a",!,#!?1,/eof,a,a#1,a#1:1,*a:1,^a
 write ?1,!/wait(1),/pass(,1,.a),*1
 view 1,1:2,1:2:3
 write ^|"e"|a,^|"e","f"|a(1),^["e"]a,^["e","f"]a,^$job(1),^$|"e"|global("a")
 write 1-1/2\3#4**5]]6]7[8,1<=2,1>=2,1.5E3,-'+1
 write $horolog,$estack,$etrap,$x,$zversion,$next(a(1)),$random(1),$view(1,2),$qsubscript(1,2)
 write $translate(1,2,3),$piece(1,2,3,4),$extract(1),$find(1,2),$stack(1,2),$zparse(1,,2)
 write 1?1.2(1N,1"a".E)
 zbreak list,list:"w",list::2,-list,-*
 zgoto  zgoto 1:list:1,1::1,1
 zprint  zprint list,list:1,list:1+2,+1:+2
 zshow  zshow "v","v":a,:a
 zstep  zstep into zstep over:"w"
 zwrite  zwrite a,^a,$horolog,a(1,,:,1:2,?1N,*),^(1),@a,@a@(*),?1A,^?1A(1)
 zcontinue  zlink  zlink "a","a":"b" zsystem  zsystem "a" zmessage 1:2 zkill a,^b
