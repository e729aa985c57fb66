names ; ZWRITE by a pattern of names, tabs in $TEXT, and the text utilities.
 set ab=1,ac(1,2)=2,ac(2)=3,b=4,^q1(1)=5,^q2(2,1)=6,^r=7
 zwrite ?1"a".E write "-",!
 zwrite ?2L(1,*) write "-",!
 zwrite ^?1"q"1N write "-",!
 zwrite ^?.E(2,:),?3N,^?3N
 write $zwrite($text(tabs)),!
 write $$FUNC^%TRIM($char(9)_" a b  "),"|",$$L^%TRIM("xxax","x"),"|",$$R^%TRIM(" a "),"|",$$FUNC^%TRIM("  "),"|",!
 write $$^%MPIECE("a   b c"),"|",$$^%MPIECE("a,,b,c",",",";"),"|",$$FUNC^%EXP(2,10),!
 quit
tabs	 	;	kept
