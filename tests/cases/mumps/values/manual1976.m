manual1976 do run^examples($text(+0)) quit
 ; The rules that the 1976 reference manual shows by example, under its section numbers, with
 ; operands of our own. Where a later standard differs, the row says so. Devices are in io1976.m.
 ; 8.1.3: a false condition still moves the naked indicator
 ;;set ^p(7,8)="p",^q(1)="q" set:$data(^p(7,1))=5 r="no" set r=r_^(8) ==> "p"
 ; 8.2.3 DO and 8.2.6 GOTO
 ;;set me="manual1976",l="one",n=0
 ;;do one^@me,two^@me do:n one^@me do @l^@me:'n,two^@me:n ==> 121
 ;;set w="n",x="me" do:@w=0 @l^@@x:@w=n ==> 1
 ;;do jump^@me ==> 2
 ; 8.2.4 ELSE and 8.2.9 IF
 ;;for n=1,0 xecute "if n set r=r_""y""","else  set r=r_""n""","if  set r=r_""!""" ==> "y!n"
 ;;set ^q(1)="q" if 0,^p(7,8)
 ;;^(1) => "q"
 ;;set n=0 if n&^p(7,8)
 ;;^(8) => "p"
 ;;set c="n=0" if "4xy"?1N2A!n,@c,@w=0 set r="all" ==> "all"
 ; 8.2.5 FOR
 ;;for i=4:1 set r=r_i quit:i>5  set r=r_"-" ==> "4-5-6"
 ;;for i=5:-3:-3 set r=r_i ==> "52-1"
 ;;for i=8,2.5,6 set r=r_i ==> 82.56
 ;;for i=.7,2:3:8,11,20:1 set r=r+1 if i>23 quit ==> 10
 ;;for i=1:1:2 for j=3:3:6 set r=r_i_j_" " ==> "13 16 23 26 "
 ;;for i=1:1:3 for j=5:5:15 quit:i*j>15  set r=r_i_":"_j_" " ==> "1:5 1:10 1:15 2:5 3:5 "
 ;;xecute "for i=6:2:1 set r=""no""" set r=r_i ==> 6
 ;;for i=.05:.0002:.07 set r=r+1 ==> 101
 ;;for i=2:3:9 set i=i-2,r=r_i ==> "01234567"
 ;;set z=9 for i=3:3:z set z=z-2,r=r+1 ==> 3
 ;;for i="w",z,1:4:3 set r=r_i ==> "w31"
 ;;do escape^@me ==> "111out"
 ;;set v="i",lo="z" for @v=@lo:@lo:@lo*2 set r=r_i ==> 36
 ; 8.2.10 KILL
 ;;new (r) set (a,b,c,^k(1,2),^k(2))=1 kill a,^k(1,2) set r=$data(a)_$data(b)_$data(^k(1)) ==> "010"
 ;;new (r) set (a(1),b,%c)=1 kill (a,%c,r) set r=$data(a)_$data(b)_$data(%c) ==> 1001
 ;;new (r) set a=1 kill  set r=$data(a) ==> 0
 ;;set v="^k",a(2,3)=1,b=2 kill:b=2 @v,a(b,@lo) set r=$data(^k)_$data(a) ==> "00"
 ; 8.2.11 LOCK: names do not move the naked indicator, but their subscripts do
 ;;set ^q(1)="q" lock ^p(7),(^a(1,2),d(3)):1 set r=$test_^(1) lock ^a(^p(7,8)) set r=r_^(8) lock  ==> "1qp"
 ; 8.2.13 QUIT
 ;;do levels^@me ==> "ba1ba2ba end"
 ; 8.2.15 SET: left subscripts, then the right side, then the left name
 ;;set ^c(4,2)=1,^a(1)=0,^(2)=^c(4,2)+1,r=^c(4,2)_$data(^a(2)) ==> 20
 ;;set ^c(6)="c",^a(9)=11,b(^(9))=^c(6),r=b(11) ==> "c"
 ;;set ^a(9)=12,^(^(9))=^c(6),r=^c(12) ==> "c"
 ;;kill a set i=5,(i,a(i))=6,r=i_$order(a("")) ==> 65
 ;;for x=2,7 set y=x,z=x,u=x set:y=2 y=2.5 set z=$select(z=2:2.5,1:z),u=u=2*.5+u,r=r_y_z_u_" " ==> "2.52.52.5 777 "
 ;;set v="a=3",@v,v="b",@v=a+1,c=@v+1,xy=2,r=c+@("x"_"y") ==> 7
 ; 9: special variables
 ;;$horolog?1.N1","1.N&($job>0)&($storage>100) => 1
 ;;set s=$piece("58133,45296",",",2),r=s\3600_":"_(s\60#60)_":"_(s#60) ==> "12:34:56"
 ; The year that began on 1 March, and the days since then, of 29 February 2000
 ;;set d="58133,45296"-21609,r=d*4+3\1461+1900_" "_(d*4+3#1461\4) ==> "1999 365"
 ; 10.2.1 to 10.2.7
 ;;set x="PQRST",r=$ascii(x)_$ascii(x,3)_$ascii(x,2.87)_$ascii(x,0)_$ascii(x,6)_$ascii(x,-2)_$ascii("",3) ==> "808281-1-1-1-1"
 ;;$char(80,81)_$char(80,-2,81)_$char(-2)_$char($ascii(x,5),$ascii(x,4))_$char(0) => "PQPQTS"_$C(0)
 ;;kill b set b(4,5)=1,r=$data(b(4,5))_" "_$data(b(4)),b(4)=1,r=r_" "_$data(b(4)) ==> "1 10 11"
 ; In 1976 the parent still had 11
 ;;kill b(4,5) set r=$data(b(4,5))_$data(b(4)) ==> "01"
 ;;kill ^a set ^a(3,4,5)="t",r=$data(^a),r=r_$data(^(3)) ==> !M1
 ;;$data(^a(3))_" "_$data(^(50))_" "_$data(^(3,4))_" "_$data(^(4,5))_" "_$data(^(6)) => "10 0 10 1 0"
 ;;$extract(x,2)_$extract(x,1,3)_$extract(x,0,80)_$extract(x,1.8)_$extract("3YZ","3YZ") => "QPQRPQRSTPZ"
 ;;$extract(x,40)_$extract(x,-1)_$extract(x,4,3) => ""
 ;;set x="PQRPS",r=$find(x,"P")_$find(x,"Z")_$find(x,"PQR")_$find(x,"P",2)_$find(x,"P",4)_$find(x,"P",5)_$find(x,"P",70) ==> 2045500
 ; In 1976 the last of these was 0
 ;;$find(x,"Q","1.5V")_$find(x,"")_$find(x,"",3)_$find(x,"",9) => 3139
 ;;set x=47.65,r=$justify(x,6)_$justify(x,2)_$justify(x,8,4)_$justify(x,5,1)_$justify(x,3,0)_$justify(8,5,2) ==> " 47.6547.65 47.6500 47.7 48 8.00"
 ;;$length("PQRS")_$length(1234567)_$length("") => 470
 ; 10.2.8 $NEXT
 ;;set ^a(7)="s",r=$next(^a(-1))_$next(^(3))_$next(^(7))_$next(^a(3,-1))_$next(^(4,-1))_^(5)_$next(^(5)) ==> "37-145t-1"
 ; In 1976 a missing parent left the naked indicator undefined
 ;;set r=$next(^none(1,2))_$name(^(3)) ==> "-1^none(1,3)"
 ; 10.2.9 to 10.2.12
 ;;set x="PQR+STU",r=$piece(x,"+",1)_" "_$piece(x,"+",3)_$piece(x,"Q",2)_" "_$piece(x,"/",1) ==> "PQR R+STU PQR+STU"
 ;;set x="p.q.r.s",r=$piece(x,".",2,3)_" "_$piece(x,".",1,60)_$piece(x,".",3,2)_$piece(x,"",1,60) ==> "q.r p.q.r.s"
 ;;$length("XYXYXYXYXY","XYXY")_$random(1) => 30
 ;;set n=1,r=$text(@l+n^@me)_$text(last+1^@me)_$text(absent^@me) ==> "two set r=r_2 quit"
 ;;$piece($text(+n^@me)," ") => "manual1976"
 ; 11.2: operators, strictly from the left
 ;;"p"_"q"_(2*7)_" "_(2_1*3)_" "_(2_(1*3)) => "pq14 63 23"
 ;;(5+1*4)_" "_(5+(1*4))_" "_(1-2-3)_" "_(1-(2-3))_" "_(2#3)_(3#1) => "24 9 -4 2 20"
 ;;(5+(1/3))_" "_(5+4\3)_" "_(5+(1\3)) => "5.33333333333333333 3 5"
 ;;set x=6,y="K",r=(x=6+1)_(x>y=1)_(y'<x=1)_(x=6!(y="J"))_(y="K"_"L")_("LM"]y<2)_(0'&1)_(0'!0) ==> "21011L111"
 ;;set x=246813,r=(x?.N)_(x?2N4E)_(x?1"24"4N)_(x?.A)_(x?.N1"3")_(x?.E1"8".N) ==> 111011
 ;;set x="K47L47M",r=(x?.N)_(x?.NA)_(x?2NA.E1"4".E) ==> "011"
 ;;set x="WARDWARDward",r=(x?2"WARD".E)_(x?8U4L)_(x?8A1"ward")_(x?.U1"ward")_(x?.A2L) ==> 11111
 ;;("56.78 kg"?2N1P2N1" ".L)_(56.78?.N)_(5678.?.N)_("5678."?.N)_($char(8,13)?2C) => 10101
 ; 12: literals, subscripts, naked references and unary operators
 ;;007_" "_3E2_" "_2.5E2_" "_1.2345E3_" "_5.67E-2_" "_.03E2_" "_"007" => "7 300 250 1234.5 .0567 3 007"
 ;;kill a set (a(2),a(+2),a("2"),a(2.0),a(02),a(.2E1),a(2.),a(+"2B"))=1,r=$order(a(""))_$order(a(2)) ==> 2
 ;;set (a("02"),a("2."),a(2.5))=1,r=$order(a(2))_" "_$order(a(2.5))_" "_$order(a("02")) ==> "2.5 02 2."
 ;;set r=$data(^a(1))_$data(^(2,3)),r=$name(^(4)),x=$data(^b(5,6,7)),x=$data(^(8,-1)),r=r_$name(^("+")) ==> "^a(2,4)^b(5,6,8,""+"")"
 ;;set x=$data(^b),x=^(1) ==> !M1
 ;;-'0_" "_'-0_" "_--"3x"_" "_''7_" "_-"-0" => "-1 1 3 1 0"
one set r=r_1 quit
two set r=r_2 quit
jump goto:n=5 one goto one:n,@l+@w+1^@me:r="",one
 quit
escape for i=1:1:3 for j=1:1:3 for k=1:1:3 set r=r_i_j_k goto out
 quit
out set r=r_"out" quit
levels for i=1:1:50 do outer quit:i*x>9  set r=r_i
 set r=r_" end" quit
outer set x=i+1 do inner set r=r_"a"
 quit
inner set r=r_"b" quit
last quit
