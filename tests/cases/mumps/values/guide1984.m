guide1984 do run^examples($text(+0)) quit
 ; The rules that the 1984 pocket guide shows by example, in its order, with operands of our own.
 ; Variables
 ;;set ^w(4)=0,^(5,6)="naked",r=^w(5,6) ==> "naked"
 ;;set n="^w(5)",l="loc",@l@(5,6)="local",r=@n@(6)_loc(5,6) ==> "nakedlocal"
 ; Literals and interpretation
 ;;0.25_" "_20E3_" "_4.5E-6_" "_-907_" "_$length("a ""b""") => ".25 20000 .0000045 -907 5"
 ;;4/-8 => -.5
 ;;for v="720","64 GRAMS",""," 12","31+5","ROW 4","-6.7","42E-1","---3","-0" set r=r_+v_"/"_(v\1)_"/"_''v_" " ==> "720/720/1 64/64/1 0/0/0 0/0/0 31/31/1 0/0/0 -6.7/-6/1 4.2/4/1 -3/-3/1 0/0/0 "
 ; Indirection
 ;;set home=0,choice="home" open @choice set r=$test!1 ==> 1
 ;;set k="q",@("zz"_k_"=17"),r=zzq ==> 17
 ;;set n="colour",@n="red",r=colour ==> "red"
 ;;set p(1)="1""#""1N.N",p(2)="3U.U" for v="#42","WARD","x" for i=1,2 if v?@p(i) set r=r_i quit ==> 12
 ; Conditions on commands and arguments
 ;;set a=2 do one^guide1984:a=9,two^guide1984 ==> 2
 ;;do:a=2 one^guide1984:a>1,two^guide1984 do:a=3 one^guide1984 ==> 12
 ;;xecute "if 0" set:a=2 r=$test set:a=3 r="no" set r=r_"." ==> "0."
 ; Operators
 ;;+5_" "_+"12B"_" "_-a_" "_-"12B" => "5 12 -2 -12"
 ;;(3+8)_" "_(3-8)_" "_(3*8)_" "_(9/4)_" "_(9\4)_" "_(-4\5) => "11 -5 24 2.25 2 0"
 ;;(14#4)_" "_(-14#-4) => "2 -2"
 ;;(a<8)_(a>8) => 10
 ;;for v="ED","S","" set r=r_"WALK"_v_" " ==> "WALKED WALKS WALK "
 ;;set v="NILSSON",r=(v="NILS")_(v["SS")_(v]"N")_(v]"O") ==> "0110"
 ;;("xy"?2A)_("xyz"?1A.A)_("1234"?2.4N)_("12345"?2.4N)_("!?"?.3P)_("a!"?.AP)_("a!"?.PA) => 1110111
 ;;(1&a)_(0&a)_(0!a)_(0!0)_'a_(a'=2)_(a'<1)_(a'?1A)_(a'["2") => 101000110
 ; Functions
 ;;$ascii("MNO")_$ascii("MNO",2)_$ascii("") => "7778-1"
 ;;$char(77)_$char(77,78)_$char(77,-4,78) => "MMNMN"
 ;;kill y set r=$data(y),y=1,r=r_$data(y),y(1)=1,r=r_$data(y) zkill y set r=r_$data(y) ==> "011110"
 ;;$extract("MNO",2)_$extract("MNOPQ",3,5)_$extract("MNOP",3,500)_$extract("M",70)_$extract("MNO",-4,2) => "NOPQOPMN"
 ;;$find("MNO","N")_$find("MNOMNO","M",3)_$find("MNO","Z") => 350
 ;;$fnumber(31,"+")_$fnumber(-7*30,"T")_$fnumber(-4,"P")_$fnumber(98765.4321,",") => "+31210-(4)98,765.4321"
 ;;$get(y)_"/"_$get(y(1)) => "/1"
 ;;$justify(58,3)_$justify(58,5,1)_$justify(-8/3,3,0)_$justify(17.456,6,2) => " 58 58.0 -3 17.46"
 ;;$length("MNO")_$length("")_$length("MNOMNO","M") => 303
 ;;kill y set r=$next(y(-1)),y(6)=1,r=r_$next(y(5)) ==> -16
 ;;set (^tree("ASH"),^("ELM"),^("OAK"))="",r=$order(^("ELM"))_$order(^(""))_$order(^("P")) ==> "OAKASH"
 ;;$piece("M.NO.P",".",2)_" "_$piece("54M444",4,1,4)_" "_$piece("MN",",",2)_$piece("MN",",") => "NO 54M44 MN"
 ;;kill y set (y(2),y(5),y(5,1,4),y(6))=1
 ;;$query(y)_$query(y(2))_$query(y(5))_$query(y(5,1,8))_$query(y(6,2)) => "y(2)y(5)y(5,1,4)y(6)"
 ;;$random(2)<2&($random(50)<50) => 1
 ;;$select(a=2:6,1:0)_$select(a=5:"IN",1:"OUT")_$select(a=1:1,-a<0:0,1:2) => "6OUT0"
 ;;$text(one^guide1984)_"|"_$text(one+1^guide1984) => "one set r=r_1 quit|two set r=r_2 quit"
 ;;$translate("MNOMNO","MO","m")_$translate(71.25,".") => "mNmN7125"
 ;;$$twice^guide1984(4)_$$answer^guide1984 => "8yes"
 ; Commands
 ;;set n="a",pay=1 do raise^guide1984("Ann",@n,"7",.pay) set r=r_pay ==> "Ann2709"
 ;;do drop^guide1984(.pay) set r=$data(pay) ==> 0
 ;;for i=4,"KL" set r=r_i ==> "4KL"
 ;;for i=1:5:19 set r=r_i_" " ==> "1 6 11 16 "
 ;;for i=2:-1:0,8,11:1 set r=r_i quit:i=12 ==> 21081112
 ;;if a=2,a>1 if  set r="both" ==> "both"
 ;;kill y if $data(y),y=1 set r="no" ==> ""
 ;;new (r) set (a,b,c(1))=1 kill (c,r) set r=$data(a)_$data(c) ==> "010"
 ;;set b=1 xecute "new a,b set (a,b)=7" set r=a_b ==> 21
 ;;set a=2 job apart^guide1984(5,a) for i=1:1:6000 set r=$get(^done) quit:r'=""  hang .01 ==> 520
 ;;lock +^w,+^w,-^w lock (^w(1),x):0 set r=$test lock  ==> 1
 ;;set ^count(3)=5,^w(1)=0,^(3)=^count(3)+1,r=^count(3) ==> 6
 ;;kill y set y=y+1 ==> !M6
 ;;set (i,j)=8 xecute "set j=j+1" hang -1 set r=i_j ==> 89
one set r=r_1 quit
two set r=r_2 quit
twice(n) quit 2*n
answer() quit "yes"
raise(who,step,grade,amount,note) set r=who_step_grade_$data(note),amount=9 quit
drop(amount) kill amount quit
apart(x,y) set ^done=x_y_$data(a) quit
