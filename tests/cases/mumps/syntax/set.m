set ; each rule of the MDC draft's SET
 do ^each($text(+0)) quit
run xecute %code quit
say(x) write "<",x,">" quit x
change() set a="p^q^r" quit "N"
 ; Arguments go from left to right, and so do the destinations of one.
 ;;set a=1,b=a+1,a=b+1 write a,b
 ;;set (a,b,c)=7 write a,b,c
 ;;set x="a=1,b=2",@x,c=3 write a,b,c
 ; 1. Subscripts and arguments on the left come first.
 ;;set (a($$say(1),$$say(2)),b($$say(3)))=$$say(4)
 ;;set ^a($$say(1),$$say(2))=$$say(3)
 ;;set i=1,(i,a(i))=2 write $order(a(""))
 ;;set i=1,^a(i)=$increment(i) write ^a(1)
 ;;set x="a",(x,@x)="b" write a,$data(b)
 ;;set $piece(a($$say(1)),$$say("^"),$$say(2),$$say(3))=$$say(4) write a(1)
 ;;set $extract(a($$say(1)),$$say(2),$$say(3))=$$say(4) write a(1)
 ;;set a(1)="n",$qsubscript(a($$say(1)),$$say(2))=$$say(3) write a(1)
 ;;set $dpiece($$say("^"),a($$say(1)):$$say(2),b($$say(3)))=$$say("x^y^z") write a(1),b(3)
 ; 2. A restricted destination converts its own copy of the value.
 ;;set y=$y,(a,$y,b)="3.7x",c=$y,$y=y write a," ",c," ",b
 ;;set $x=5,a=$x write a
 ;;set $x=-1
 ;;set $y=-1
 ;;set $key="k",$device="1,,ok",a=$key_$device write a
 ;;set ^r(1,2)=5,^s=1,$reference="^r(1,9)" write ^(2),$reference
 ;;set ^r(1,2)=5,$reference="" write ^(2)
 ; 3b. $PIECE: its defaults, a late read of the variable, and the four cases.
 ;;set a="x^y",$piece(a,"^")="N" write a
 ;;set $piece(a,"^",3)="N" write a
 ;;set a="x",$piece(a,"^",2)=$$change write a
 ;;set $piece(a,"^",3,2)="N",$piece(a,"^",-2,0)="N" write $data(a)
 ;;set ^r(1)=1,$piece(^s(2),"^",3,2)="N" write $reference
 ;;set ^r(1)=1,$piece(^s(2),"^",2)="N" write $reference
 ;;set a="x^y",$piece(a,"^",5,6)="N" write a
 ;;set a="x^y^z",$piece(a,"^",2,7)="N" write a
 ;;set a="w^x^y^z",$piece(a,"^",2,3)="N" write a
 ;;set a="w^x^y^z",$piece(a,"^",-1,2)="N" write a
 ; 3c. $EXTRACT, likewise.
 ;;set a="xyz",$extract(a)="NN" write a
 ;;set a="x",$extract(a,2)=$$change write a
 ;;set $extract(a,3,2)="N",$extract(a,-2,0)="N" write $data(a)
 ;;set ^r(1)=1,$extract(^s(2),3,2)="N" write $reference
 ;;set a="xy",$extract(a,5,6)="N" write a
 ;;set a="xyz",$extract(a,2,7)="N" write a
 ;;set a="wxyz",$extract(a,2,3)="N" write a
 ; 3d. $ECODE and $ETRAP.
 ;;set $ecode="" write "[",$ecode,$stack($stack+1),"]"
 ;;set $ecode="U1"
 ;;new $etrap set $etrap="write $ecode,$stack($stack,""ECODE"") set $ecode=""""",$ecode=",U1," write "not reached"
 ;;new $etrap set $etrap="quit" write $etrap
 ; 3e. $QSUBSCRIPT.
 ;;set a="not a name",$qsubscript(a,1)=1
 ;;set a="^g(1)",$qsubscript(a,-1)="env" write a
 ;;set a="^g(1)",$qsubscript(a,0)="h" write a
 ;;set a="^g(1)",$qsubscript(a,0)="1 2"
 ;;set a="g(1)",$qsubscript(a,4)="x" write a
 ;;set a="g(1,2)",$qsubscript(a,1)="" write a
 ;;set ^r(1)=1,a="^g(1)",$qsubscript(a,1)=2 write $reference
 ; 3f. Properties.
 ;;set a.b=1
 ;;set a(1).b(2).c=1
 ; 3g and 3h. Fields: left out, numbered, and following a numbered one.
 ;;set $dextract("1,2,3",a,b,c)="uvwxyz" write a,"/",b,"/",c
 ;;set $de("1,2,3",,b,)="uvwxyz" write b
 ;;set $de("1,2,3",a:3,b:1,c)="uvwxyz" write a,"/",b,"/",c
 ;;set $dpiece("^",,,c,,^e)="1^2^3^4^5" write c,^e
 ;;set i=2,$dp("^",i:i,,c,d:9)="1^9^3^4" write i,c,"[",d,"]"
 ;;set a="1^2",($dp("^",a,b),c)=a write a,b,c
 ; The naked indicator moves with subscripts, then the value, then the destinations.
 ;;set ^r(1)=1,^s(5,1)=2,^(^r(1))=^s(5,1) write $reference
 ;;set ^r(1)=1,(^s(1,1),^(2,3),^(4))=^r(1) write $reference
 ;;set ^r(1)="r",^s(1)="s",$piece(^(2),"^",2)=^r(1) write $reference,^(2)
