strings do run^examples($text(+0)) quit
 ; A long string remembers its place, whichever way it is walked and however it changes
 ;;set a="" for i=1:1:40 set $piece(a,"^",i)=i#7
 ;;for i=40,39,38,20,21,21,3,41,1 set r=r_$piece(a,"^",i) ==> 54360031
 ;;set b=a,r=$piece(a,"^",30),$piece(a,"^",2,9)="x",r=r_$piece(a,"^",30)_$piece(b,"^",31) ==> 223
 ;;set r=$piece(a,"^",9),a="y^"_a,r=r_$piece(a,"^",9) ==> 21
 ;;$piece("a::b:::c","::",3)_$length("aaaaa","aa")_$length("a","") => ":c30"
 ;;$piece(12.5,".",2)_$piece(1E3,0,1,3)_$piece("a^b","^",-5,1E30) => "5100a^b"
 ; SET $PIECE and SET $EXTRACT
 ;;kill a set $piece(a,"<>",3)="c",r=a ==> "<><>c"
 ;;kill a set $piece(a,"^",0)=1,$extract(a(1),3,2)=1,r=$data(a) ==> 0
 ;;set a="p^q",$piece(a,"^",2)=a,r=a ==> "p^p^q"
 ;;set a="a text too long to be inline",$extract(a,2,22)=a,r=a ==> "aa text too long to be inlineinline"
 ;;kill a set a="k",$piece(a(a),a,3)=a,r=a("k") ==> "kkk"
 ;;set a=12345,$extract(a,2,4)="",$extract(a,5)="x",r=a ==> "15  x"
 ;;set (a,b)="one,two,three,four",$extract(a,1)="O",r=$piece(a,",",3),$extract(a,2)=",",r=r_$piece(a,",",3)_b ==> "threetwoone,two,three,four"
 ;;set a="abc",$piece(a,"",2)="z",r=a ==> "abcz"
 ;;set ^t(1)=0,$piece(^(2,3),"-",2)="n",$extract(^(3),4)="m",r=^t(2,3)_$data(^t(2,2)) ==> "-n m0"
 ;;set a="^t(2)",$piece(@a@(3),"-")="i",r=^t(2,3) ==> "i-n m"
 ; The longest string
 ;;set a="",$extract(a,16777216)="x",r=$length(a) ==> 16777216
 ;;a_"y" => !M75
 ;;set $piece(a,"x",3)="" ==> !M75
 ;;$length(a) => 16777216
 ;;set a=16777217
 ;;$justify("",a) => !M75
 ;;$justify(1,0,a) => !M75
 ;;set $piece(b,"^",1E17)=1 ==> !M75
 ; Other functions
 ;;$translate("hello","lloh","LxO")_$translate(1.5,".") => "eLLO15"
 ;;$reverse("abcdefghijklmnopq")_$reverse(-1.5) => "qponmlkjihgfedcba5.1-"
 ;;$char(72,-1,256,105,33,33,33,33,33) => "Hi!!!!!"
 ;;$ascii($char(200))_$find("abab","ab",2)_$find("a","",7) => 20057
 ;;("b"]"ab")_(10]9)_(10]]9)_("a"]]99)_(0]]"")_("01"]]2)_(""]"") => 1011110
 ;;$zwrite("a""b"_$char(9,10,255)) => """a""""b""_$C(9,10,255)"
 ;;$zwrite("$c(65)_""b""",1)_$zwrite("$c(256)",1)_$zwrite("""open",1)_$zwrite("1+1",1) => "Ab"
 ;;$length($zwrite($translate($justify("",257)," ",$char(1))),"$C(") => 3
 ;;$zconvert("aB cD","U")_$zconvert("aB","l")_$zconvert("aB cD","T") => "AB CDabAb Cd"
 ;;$zconvert(a,"X") => !ZBADCASECODE
 ;;$zwidth("ab"_$char(7))_$zsubstr("abcdef",2,3) => "2bcd"
 ;;$zdate(0)_" "_$zdate("60000,50000","DAY DD MON YEAR 12:60:SS AM") => "12/31/40 SUN 10 APR 2005 01:53:20 PM"
 ;;$zdate(58133,"MON/DAY YYYYYY-MM-DD 24","a,b","1,2,3") => "b/3 002000-02-29 00"
 ;;$zdate(-365,"YEAR")_$zdate(364570088,"YYYYYY") => 1840999999
 ;;$zdate(-366) => !ZZDATEBADDATE
 ;;$zdate("1,86400") => !ZZDATEBADTIME
 ;;$zdate(1,"Q") => !ZZDATEFMT
 ;;set a=$zbitset($zbitset($zbitstr(10),2,1),10,1),b=$zbitstr(20,1)
 ;;a => $C(6)_"@@"
 ;;$zbitlen(a)_$zbitcount(a)_$zbitget(a,2)_$zbitfind(a,1,3)_$zbitcount($zbitnot(a)) => 1021118
 ;;$zbitcount($zbitand(a,b))_" "_$zbitcount($zbitor(a,b))_" "_$zbitcount($zbitxor(a,b)) => "2 20 8"
 ;;$zbitget(a,11) => !ZINVBITPOS
 ;;$zbitlen("text") => !ZINVBITSTR
 ;;$zbitlen($zbitstr(8388600)) => 8388600
 ;;$zbitstr(8388601) => !ZINVBITLEN
 ; Names
 ;;set a="^|""e""|g(-1.5,""x""""y""_$C(9))"
 ;;$qlength(a)_$qsubscript(a,-1)_$qsubscript(a,0)_$qsubscript(a,1)_$qsubscript(a,3) => "2e^g-1.5"
 ;;$qsubscript(a,2) => "x""y"_$C(9)
 ;;$qsubscript(a,-2) => !ZNOSUBSCRIPT
 ;;$qlength("a(01)") => !M90
 ;;$qlength("a(b)") => !M90
 ;;$qlength("a(1)x") => !M90
 ;;$name(x(1,"2","03"),2)_$name(^|"e"|g("q"),0) => "x(1,2)^|""e""|g"
 ;;set b=-1,r=$name(x(1),b) ==> !M39
 ;;set $qsubscript(a,-1)="",$qsubscript(a,2)=7,r=a ==> "^g(-1.5,7)"
 ;;set $qsubscript(a,-1)="f",r=a ==> "^|""f""|g(-1.5,7)"
 ;;set $qsubscript(a,0)="local" ==> !M90
 ;;set $qsubscript(a,0)="^h(1)" ==> !M90
 ;;set a="^$ROUTINE",r=$data(@a@("examples"))#10_$get(@a@("absent"),"-")_$name(@a@(1)) ==> "1-^$ROUTINE(1)"
 ;;kill @a@("examples") ==> !M29
