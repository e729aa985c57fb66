rates ; Prints "work operations-a-second" for each kind of work. The argument is the node count.
 new at,count,few,i,seed,start,sum,value
 set count=+$zcmdline,few=count\20,seed=1,value="ROE,ALEX^F^2450101^42"
 kill ^rates
 do begin for i=1:1:count set ^rates(i)=value
 do end("ordered-sets",count)
 do begin for i=1:1:count set ^rates($$random)=value
 do end("random-sets",count)
 do begin for i=1:1:few set sum=sum+$length(^rates($$random))
 do check(few),end("random-gets",few)
 do begin set at="" for  set at=$order(^rates(at)) quit:at=""  set sum=sum+$length(^(at))
 do check(count),end("scan",count)
 kill ^rates
 quit
 ;
random() set seed=seed*16807#2147483647
 quit seed#count+1
 ;
begin set sum=0,start=$zut
 quit
 ;
check(nodes) set:nodes*$length(value)'=sum $ecode=",Uwrong,"
 quit
 ;
end(work,operations) ; the HANG commits
 hang .000001
 write work," ",operations*1E6\($zut-start),!
 quit
