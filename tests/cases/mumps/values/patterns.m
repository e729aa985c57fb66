patterns do run^examples($text(+0)) quit
 ;;(""?.E)_(""?0A)_(""?1"")_("a"?5.(.A))_("a"?0E)_("ab"?1(1A,2N)1.(1"b",1"c")) => 111101
 ;;($char(200)?1U)_($char(233)?1L)_($char(161)?1P)_($char(255)?1C)_("a"?1n) => 11110
 ;;set p="3.2A",r="a"?@p ==> !M10
 ;;set p="1B",r="a"?@p ==> !ZPATCLASS
 ; Either side of an upper bound that the small automaton ignores
 ;;for i=29,30,31,29 set r=r_($justify("",i)?1.30P) ==> 1101
 ; Either side of the small automaton's size
 ;;for i=62:1:65 set a=$justify("",i),r=r_(a?63P)_(a?64P) ==> "00100100"
 ;;for i=79:1:83 set r=r_($justify("",i)?40.41(1"  ",3N)) ==> "01010"
 ; These would never end with backtracking
 ;;set a=$translate($justify("",20000)," ","a")
 ;;a?.(.(.A,1"a"),1"aa")1N => 0
 ;;a?.E.E.E.E.E.E.E.E.E.E1"b" => 0
 ;;(a?.E19999A)_(a?.E20001A)_(a?.5000L.E10000.15000A1N) => 100
 ;;a?1.999999999(1"a",1"aa")70A => 1
 ;;$extract(a,1,70)?2(2(2(2(2(2(1.2A)))))) => 1
 ; Counts that multiply past the limit are an error, but only for a text that could use them
 ;;set p=".2000(.2000(1A,1N)1P)"
 ;;"ab "?@p => 1
 ;;a?@p => !ZPATMAXLEN
