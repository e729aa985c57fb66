unicode do run^examples($text(+0)) quit
 ;;set a="añ€😀z"
 ;;$length(a)_" "_$zlength(a) => "5 11"
 ;;$extract(a,2,4)_$reverse(a) => "ñ€😀z😀€ña"
 ;;$ascii(a,4)_" "_$zascii(a,2)_" "_$find(a,"€")_" "_$zfind(a,"€")_" "_$find(a,"z",5) => "128512 195 4 7 6"
 ;;$char(8364,97)_$zchar(195,177) => "€añ"
 ;;$char(55296) => !ZINVDLRCVAL
 ;;$char(1114112) => !ZINVDLRCVAL
 ;;$translate(a,"€añ","eÄ")_$translate(a,"z","y") => "Äe😀zañ€😀y"
 ;;$justify("ñ",3)_$zjustify("ñ",3) => "  ñ ñ"
 ;;$piece(a,"€",2)_$length(a,"ñ")_$zpiece(a,"€")_$zlength(a,"ñ") => "😀z2añ2"
 ;;$zsubstr(a,2,6)_$zextract(a,2,3)_$ztranslate("ñ",$zchar(177),$zchar(169)) => "ñ€ñé"
 ;;set b=a,$extract(b,3)="E",$extract(b,7)="!",$zextract(b,2,3)="n",$zpiece(b,"E")="",r=b ==> "E😀z !"
 ;;set b=a_a_a_a for i=19,2,3,18,20,21 set r=r_$extract(b,i) ==> "😀ñ€€z"
 ;;("Ñandú"?1U4L)_("日本"?2A)_("日本"?2U)_("€"?1P)_("٣"?1N)_(a?5E)_("ññ"?2"ñ")_($char(133)?1C) => 11010111
 ;;$zconvert("straße","U")_$zconvert("ÀB","L")_$zconvert("élan vital","T") => "STRASSEàbÉlan Vital"
 ;;$zwidth("日本e"_$char(769)) => 5
 ;;$zlength($zconvert(a,"UTF-8","UTF-16LE")) => 12
 ;;$zconvert($zchar(255,254,241,0),"UTF-16","UTF-8")_$zconvert($zchar(128),"W-1252","UTF-8") => "ñ€"
 ;;$zconvert(a,"UTF-8","W-1252") => !ZBADCHAR
 ;;$zconvert(a,"UTF-8","EBCDIC") => !ZBADCHSET
 ; A byte that is not UTF-8 is one character
 ;;set b="a"_$zchar(226,130)_$char(133)
 ;;b => "a"_$ZCH(226,130)_$C(133)
 ;;$length(b)_$ascii(b,2)_(b?1L3C)_($zwrite($zwrite(b),1)=b) => "4-111"
