merge ; MERGE with globals
 new copy,i,sum
 set ^a=0,^a(1)=1,^a(1,"x")="1x",^a(2,3,4)=234,^b(5,1)="old",^b(5,9)="kept"
 merge ^b(5)=^a write $reference,! zwrite ^b
 merge copy("c")=^a(1) zwrite copy
 merge ^c=copy zwrite ^c
 merge ^a(1)=^a(1),^none(1,2)=^none(1),^d=^none write $data(^d),!
 for i=1:1:3000 set ^big(i,i#7)=i_$justify("",200)
 merge ^big(0)=^big(2),^twin("t")=^big
 set sum=0,i="" for  set i=$order(^twin("t",i)) quit:i=""  set sum=sum+$get(^(i,i#7))
 write sum,!
 do try("merge ^a(1,2)=^a(1)"),try("merge ^a=^a(2)")
 quit
try(code) new $etrap set $etrap="write $piece($ecode,"","",2),! set $ecode="""""
 xecute code
 quit
