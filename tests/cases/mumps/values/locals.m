locals do run^examples($text(+0)) quit
 ; Collation, with enough integers for a dense part
 ;;kill a for i=0:1:12,"x",-1,2.5,"01",1E20,"a long string subscript",-.5,"1.0" set a(i)=i
 ;;set r=$$keys^locals(.a,1) ==> "-1 -.5 0 1 2 2.5 3 4 5 6 7 8 9 10 11 12 100000000000000000000 01 1.0 a long string subscript x "
 ;;for i=1:1:11 kill a(i)
 ;;set r=$$keys^locals(.a,-1) ==> "x a long string subscript 1.0 01 100000000000000000000 12 2.5 0 -.5 -1 "
 ;;$order(a(2.6))_" "_$order(a(.1),-1)_" "_$order(a("0!"),-1)_" "_$order(a(-.1)) => "12 0 100000000000000000000 0"
 ;;a("12")_a("2.5")_$data(a("2.50")) => "122.50"
 ;;set i=0,r=$order(a(1),i) ==> !ZORDER2
 ;;a(99,"x") => !M6
 ; A subscript that is the variable itself
 ;;kill a set a="k",a(a,a)=a,r=a("k","k") ==> "k"
 ; KILL and ZKILL leave no empty node behind
 ;;kill a set a(1)=1,a(1,2,3)=2 kill a(1,2,3) set r=$data(a(1)) zkill a(1) set r=r_$data(a) ==> 10
 ;;set a(1)=1,a(1,2)=2 zkill a(1) set r=$data(a(1)) kill a(1,2,9),a(7) set r=r_a(1,2) ==> 102
 ;;kill a set r=$increment(a(1))_$increment(a(1),".5x")_$increment(a,-2) ==> "11.5-2"
 ; $QUERY
 ;;kill a set a=0,a(1,1)=1,a(2)=1,a(2,"x",3)=1,a(3,"")=1
 ;;set n="a" for  set n=$query(@n) quit:n=""  set r=r_n ==> "a(1,1)a(2)a(2,""x"",3)a(3,"""")"
 ;;set n="a("""")" for  set n=$query(@n,-1) quit:n=""  set r=r_n ==> "a(3,"""")a(2,""x"",3)a(2)a(1,1)a"
 ;;$query(a(1,9,9))_$query(a(2,"x",3,1),-1) => "a(2)a(2,""x"",3)"
 ; MERGE shares subtrees, and each side must keep its own changes
 ;;kill a,b set a(1,1)="p",a(1,2)="q",a(2)="v",b(2,5)="w" merge b=a
 ;;set b(1,1)="P",$extract(a(1,2),2)="!" kill a(2) set r=a(1,1)_b(1,1)_a(1,2)_b(1,2)_b(2)_b(2,5) ==> "pPq!qvw"
 ;;merge a(3,1)=a(1),a=a kill a(1,1) set r=a(3,1,1) ==> "p"
 ;;merge a(3,1,1)=a(3) ==> !M19
 ;;do alias^locals(.a,.a) ==> !M19
 ;;kill ^t,c merge ^t(1)=b,c("c")=^t(1,2),^t(2)=^(1,1) set r=c("c")_c("c",5)_^t(1,2,5) ==> "vww"
 ;;kill ^t set ^t(1,1)=0 merge ^(2,3)=b set r=^t(1,2,3,2,5)_$data(^t(1,2,2)) ==> "w0"
 ;;kill a,b set a=1,a(1)=2,a(1,1)=3 merge b=a(1),b(5)=b(1),a(2)=b set r=b_b(5)_a(2)_a(2,1) ==> 2323
 ;;kill b zkill a(1) set b(1)=7 merge b(1)=a(1) set b(1,1)=0,r=b(1)_$data(a(1))_a(1,1) ==> 7103
 ;;kill a,b set a(1)=5,a(1,1)=6 merge b=a(1) zkill b kill a merge a(9)=b set r=$data(a(9)) ==> 10
 ; The most subscripts
 ;;kill a,b set n="a" for i=1:1:255 set n=$name(@n@(1))
 ;;set @n=5,r=$qlength($query(a)) ==> 255
 ;;set @n@(1)=5 ==> !ZMAXNRSUBSCRIPTS
 ;;merge b=a set r=$qlength($query(b)) ==> 255
 ;;merge b(2)=a ==> !ZMAXNRSUBSCRIPTS
 ; Exclusive NEW also hides and then removes a name that is first seen inside it
 ;;kill a,b set a=1,b(1)=2 xecute "new (a,r) set r=$data(b),a=3,b=4,@""fresh""=5" set r=r_a_$data(b)_$data(@"fresh") ==> "03100"
 ;;new (r) set (m,z(1),A)=1 set r=$order(@"A")_$order(z,-1)_"."_$order(z)_$order(r) ==> "mr.z"
 ;;new (r) set (a,b)=1 do spare^locals(.a,.b) set r=$data(a)_$data(b) ==> 10
keys(array,direction) new key,list
 set (key,list)=""
 for  set key=$order(array(key),direction) quit:key=""  set list=list_key_" "
 quit list
alias(x,y) merge x(1,1)=y(1) quit
spare(x,y) kill (a,x,y,r) quit
