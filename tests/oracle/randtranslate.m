randtranslate ; Writes seeded random M programs of the kind that must translate.
 ; Usage: patois run randtranslate.m SEED COUNT. Each program follows a line ";program N".
 new count,n,seed
 set seed=$piece($zcmdline," ",1)*7919+1#2147483647,count=$piece($zcmdline," ",2)
 for n=1:1:count write ";program ",n,! do program(n)
 quit
random(n) set seed=seed*48271#2147483647
 quit seed\7#n
pick(list) quit $piece(list," ",$$random($length(list," "))+1)
program(n) ; Routine k calls only those after it, and recursion has a counter, so all of them end.
 new k,labels,level,loops,name,valued
 set labels=0,level=0,loops=0,valued=0
 write "p",n," ; a random program",!
 write " set a=",$$literal(),",b=",$$literal(),",c=",$$random(9),",s=""ab,cd,,e f"",t(1)=2,t(""k"",3)=""v""",!
 do lines(0,6+$$random(8))
 write " write a,""|"",b,""|"",c,""|"",s,! do show quit",!
 for level=1:1:4 do
 . set valued=level#2
 . write "r",level,"(",$$pick("a b c"),",p) ;",!
 . if $$random(2) write " new ",$$pick("s u t i")," set s=$get(s,7)",!
 . do lines(0,1+$$random(4))
 . write " quit",$select(valued:" "_$$value(2),1:""),!
 write "down(n,v) quit:n<1 v new w set w=n_v quit $$down(n-1,v+n)_w",!
 write "show new k set k=""t"" write $data(t),$get(t)",!
 write " set k="""" for  set k=$order(t(k)) quit:k=""""  write k,""="",$get(t(k),""-""),$data(t(k)),"" """,!
 write " write $query(t(1)),! quit",!
 quit
lines(depth,count) new i,open
 set open=""
 for i=1:1:count do
 . if open'="",'$$random(3) write open do margin(depth) write ";",! set open=""
 . if open="",'$$random(12) set labels=labels+1,open="l"_labels do margin(depth) write "goto:",$$test(1)," ",open,! quit
 . if '$$random(25) do jumpback(depth) quit
 . do line(depth)
 if open'="" write open do margin(depth) write ";",!
 quit
jumpback(depth) new label
 set labels=labels+1,label="l"_labels
 do margin(depth) write "set n",label,"=0",$select($$random(3):"",1:" goto:"_$$test(1)_" m"_label),!
 write label do line(depth)
 write "m",label do margin(depth) write "set n",label,"=n",label,"+1 goto:n",label,"<3 ",label,!
 quit
margin(depth) write " ",$translate($justify("",depth)," ","."),$select(depth:" ",1:"")
 quit
line(depth) new block,i,kind,looping
 do margin(depth)
 set looping=0,block=depth<2&'$$random(3)
 for i=1:1:$$random(3) set kind=$$random(8) do
 . if kind<2 write "if ",$$test(2),$select($$random(4):"",1:","_$$test(1))," " quit
 . if kind=2,i=1 write "else  " quit
 . if kind=3,'looping write $$loop()," " set looping=1 quit
 . if kind=4,looping write "quit:",$$test(1),"  " quit
 . write $$command()," "
 if 'block write $$ending(depth,looping),! quit
 write "do",$select($$random(3):"",1:"  "_$$command()),!
 do lines(depth+1,1+$$random(3))
 quit
ending(depth,looping) new kind
 set kind=$$random(30)
 if kind<3,depth!looping!(level&'valued) quit "quit:"_$$test(1)
 if kind<3,valued quit "quit:"_$$test(1)_" "_$$value(1)
 if kind=3,'$$random(5) quit "halt:"_$$test(1)
 if kind=4,'looping quit "new "_$$pick("a b c")_" set a=$get(a,1),b=$get(b,2),c=$get(c,3)"
 quit $$command()
loop() new counter,kind
 set loops=loops+1,counter="i"_loops,kind=$$random(7)
 quit:kind=0 "for "_counter_"="_$$value(0)_","_$$value(1)_" set u="_counter
 quit:kind=1 "for "_counter_"=3:-1:"_$$random(5)_",""x"",1:2:4 set u="_counter
 quit:kind=2 "for "_counter_"=.5:.25:1 set u="_counter
 quit:kind=3 "for "_counter_"=1:1 quit:"_counter_">2 "
 quit:kind=4 "for "_counter_"=1:1:$length(s)#4 set u="_counter
 quit "for "_counter_"="_$$random(3)_":"_(1+$$random(2))_":"_$$random(5)_" set u="_counter
variable() quit $$pick("a a b b c c s")
node() quit "t("_$$value(0)_$select($$random(4):"",1:","_$$value(0))_")"
command() new kind,post
 set kind=$$random(20),post=$select($$random(6):"",1:":"_$$test(1))
 quit:kind<6 "write"_post_" "_$$value(3)_","_$$pick("! ! "";"" ?12 !,$test $x")
 quit:kind<10 "set"_post_" "_$$variable()_"=$extract("_$$value(3)_",1,"_$$pick("9 20 20")_")"
 quit:kind=10 "set"_post_" "_$$variable()_"="_$$value(1)_"#"_(2+$$random(99))
 quit:kind<13 "set"_post_" "_$$node()_"="_$$value(1)
 quit:kind=13 "set"_post_" $piece(s,"","","_$$position()_$select($$random(3):"",1:","_$$position())_")="_$$value(0)
 quit:kind=14 "set"_post_" $extract("_$$variable()_","_$$position()_$select($$random(2):"",1:","_$$position())_")="_$$literal()
 quit:kind=15 $select($$random(2):"kill"_post_" "_$$node(),1:"merge"_post_" t("_$$literal()_",""m"")=v,v("_$$literal()_")=t(""k"")")
 quit:kind=16 $select($$random(2):"xecute"_post_" ""set c=c#5+1 write c quit:c>2  write """"x""""""",1:"set"_post_" @""b""="_$$literal())
 quit:level>3 "write c"
 quit "do"_post_" r"_$select(level<2&$$random(2):2,1:4)_"("_$$argument()_$select($$random(3):","_$$argument(),1:"")_")"
argument() quit $select($$random(3):$$value(1),1:"."_$$variable())
position() quit $select($$random(4):$$random(6)-1,1:$$value(0)_"#7")
literal() new kind
 set kind=$$random(10)
 quit:kind<5 $$random(12)
 quit:kind<7 $$pick("-3 .5 1.25 -7.75 100 65536 2147483647 99999999 123456789012 1E3 .001")
 quit $$pick(""""" ""x"" ""3a"" ""007"" ""-.50"" ""a""""b"" ""1E2"" ""Ab,9"" $char(1,65,4) ""\'""")
test(depth) quit $select($$random(5):$$value(depth-1)_$$pick("< > = '= '< '> [ ] ]] & !")_"("_$$value(depth-1)_")",1:$$value(depth))
value(depth) new kind
 quit:depth<1 $select($$random(2):$$variable(),1:$$literal())
 set kind=$$random(20),depth=depth-1
 quit:kind<5 $$value(depth)_$$pick("+ + - - * _ _")_"("_$$value(depth)_")"
 quit:kind=5 $$value(depth)_$$pick("/ \ #")_$$pick("2 3 7 -4 .3 (c*c+1)")
 quit:kind=6 $$pick("+ - '")_"("_$$value(depth)_")"
 quit:kind<9 "("_$$test(depth+1)_")"
 quit:kind=9 "$select("_$$test(1)_":"_$$value(depth)_",1:"_$$value(depth)_")"
 quit:kind=10 $select($$random(2):"$get("_$$node()_",0)",$$random(2):"$data("_$$node()_")",1:"$order("_$$node()_","_$$pick("1 -1")_")")
 quit:kind=11 "("_$$value(depth)_"?"_$$pattern(2)_")"
 quit:kind=12 $select($$random(9):"$get("_$$pick("u p")_")",1:"$select($data(u)#2:u,1:0)")
 quit:kind=13 $select(level>2!$$random(2):"$$down("_$$random(4)_","_$$value(0)_")",1:"$$r"_$select(level:3,1:$$pick("1 3"))_"("_$$argument()_")")
 quit:kind=14 "("_$$value(depth)_"#9+1**"_$$pick("2 3 0 -2")_")"
 quit $$function($$value(depth))
function(text) new kind
 set kind=$$random(11)
 quit:kind=0 "$extract("_text_","_$$position()_$select($$random(2):"",1:","_$$position())_")"
 quit:kind=1 "$piece("_text_","_$$pick(""","" ""."" ""b,""")_","_$$position()_$select($$random(2):"",1:","_$$position())_")"
 quit:kind=2 "$length("_text_$select($$random(2):"",1:","_$$literal())_")"
 quit:kind=3 "$find("_text_","_$$literal()_$select($$random(2):"",1:","_$$position())_")"
 quit:kind=4 "$translate("_text_",""ab1,"",""XY"")"
 quit:kind=5 "$reverse("_text_")"
 quit:kind=6 "$ascii("_text_","_$$position()_")"
 quit:kind=7 "$char("_text_"\1#26+97)"
 quit:kind=8 "$justify("_text_","_$$random(9)_$select($$random(2):"",1:","_$$random(4))_")"
 quit "$fnumber("_text_","""_$$pick(", + - T P ,T+")_""""_$select($$random(2):"",1:","_$$random(3))_")"
pattern(count) new i,text
 set text=""
 for i=1:1:1+$$random(count+1) do
 . set text=text_$$pick(". . 1 1. .1 1.3 2")
 . set text=text_$select($$random(4):$$pick("N N A E P L U AN C"),$$random(2)!'count:$$pick("""."" ""ab"" ""-"""),1:"("_$$pattern(0)_","_$$pattern(0)_")")
 quit text
