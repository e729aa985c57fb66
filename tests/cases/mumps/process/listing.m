listing	;	ZWRITE, ZSHOW, ZPRINT, $TEXT and $ZPARSE.
 set a=1,a(1)="x"_$char(9),a(1,2)=-.5,a(2)="""",a("k")="",b="02",^g(1)=1,^g(1,"a")=2,^g(3)=3
 zwrite  write "-",!
 zwrite a(1) write "-",! zwrite a(1,*) write "-",! zwrite a(2:) write "-",! zwrite a(?1L),a(:,2)
 write "-",! zwrite ^g write "-",! zwrite ^g(:2)
 lock +^g(1),+^g(1) do inner
 write $text(+1),!,$text(+0),"|",$text(none),"|",$text(inner+99),"|",$text(^none),"|",!
 zprint inner:inner+1
 write $zparse("/c.tar.gz","name")," ",$zparse("x","type","a.m")," ",$zparse("/a/b/../c","","","","syntax_only"),"[",$zparse("/none/such/x"),"]",!
 write $$FUNC^%DH(255,4)," ",$$FUNC^%DH(-1)," ",$$FUNC^%HD("ff")," ",$$FUNC^%UCASE("aB"),$$FUNC^%LCASE("aB"),!
 do SILENT^%RSEL("listin?") write %ZR," ",$order(%ZR("")),!
 quit
inner zshow "s":out write out("S",1)," ",out("S",2),!
 zshow "l":out set n=$order(out("L",""),-1) write out("L",n),!
 quit
