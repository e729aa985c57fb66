scope ; dynamic scope, sharing, and variables that may be undefined
 set a=1,b=2,c(1)="one",c(2,"x")=3
 do outer write a,b,$data(z),!
 do swap(.a,.b),fill(.d,3),fill(.d) write a,b,d(3),$data(d(4)),!
 do late(1),late(0) write a,!
 write $$optional(),$$optional(5),$$optional(,6),!
 kill b write $get(b,"gone"),$data(a),!
 do hidden write a,$data(z),!
 write $name(c(2,"x""y",$char(9))),$name(c(1,2,3),2),$qlength("c(1,""a,b"")"),$qsubscript("c(1,""a,""""b"")",2),!
 write $query(c(1)),$next(c(-1)),$next(c(2)),$increment(n),$increment(n,5),!
 kill  write $data(a),$data(c),!
 write "then an undefined variable: " write a
 quit
outer new a,z set a=10,z=0 do inner write a,z," " quit
inner set a=a+1,z=z+b quit
swap(x,y) new t set t=x,x=y,y=t quit
fill(array,n) new i for i=1:1:$get(n,2) set array(i)=i*i
 quit
late(binds) set a=a+1 if binds new a set a=0 do show
 do show quit
show write a," " quit
optional(p,q) quit $get(p,"p")_$data(q)
hidden new (a) set a=7,z=1 write $data(c) quit
