randexpr ; Prints seeded random expressions with their values, for comparing two M systems.
 ; The seed and the count come from the environment: EXPRESSION_SEED and EXPRESSION_COUNT.
 ; Operands are set into variables first, so that neither system computes at compile time.
 ; Three faults of GT.M V7.0 are left out: A#B can give A's own text, such as "00", in place of
 ; its number; "ba"?1.(0A) is true; and a literal such as .0009E-44, below its range, is not zero.
 new code,i,seed,u,v
 set seed=$ztrnlnm("EXPRESSION_SEED")#2147483646+1
 for i=1:1:$ztrnlnm("EXPRESSION_COUNT") do
 . set code=$$statement()
 . write code," ; ",$$outcome(code),!
 quit
 ;
outcome(code) ; The value of r after the code, or the error's standard code
 new $etrap,a,b,c,d,r
 set $etrap="set r=$piece($ecode,"","",2),$ecode="""" quit:$quit $select($extract(r)=""M"":r,1:""error"") quit"
 xecute code
 quit $zwrite(r)
 ;
random(range) ; Park and Miller's generator, which is exact in 18 digits
 set seed=seed*48271#2147483647
 quit seed\7#range
 ;
pick(list) quit $piece(list," ",$$random($length(list," "))+1)
 ;
statement() new kind
 set kind=$$pick("sum sum sum sum chain chain near power compare convert layout layout")
 set:$$random(2) kind=$$pick("function function function piece piece edit relation match match match name")
 set:'$$random(8) kind="array"
 quit $$@(kind)()
 ;
 ; Operands
 ;
digits(count) new i,style,text
 set text="",style=$$pick("0123456789 0123456789 0123456789 09 99999999990 0000000001 45")
 for i=1:1:count set text=text_$extract(style,$$random($length(style))+1)
 quit text
 ;
numeral() ; Of any length and magnitude, but itself within range
 new length,point,text
 set length=$$random($$pick("2 4 7 10 19 21"))+1,text=$$digits(length)
 if $$random(2) set point=$$random(length),text=$extract(text,1,point)_"."_$extract(text,point+1,length)
 if '$$random(3) set text=text_"E"_$select($$random(2):$$random(47-length),1:-$$random(44-length))
 quit $select($$random(3):"",1:"-")_text
 ;
number() quit $select($$random(4):$$numeral(),1:""""_$$numeral()_"""")
 ;
small() quit $select($$random(12):$$random(9)-1,1:$$pick("2.7 -3 99 1E9 ""3x"" """" .5"))
 ;
characters(most,alphabet) new i,text
 set text=""
 for i=1:1:$$random(most+1) set text=text_$extract(alphabet,$$random($length(alphabet))+1)
 quit $zwrite(text)
 ;
text() quit:'$$random(8) $$numeral()
 quit $$characters($$pick("3 8 20 40"),$select($$random(6):$$pick("ab ab^ ab^,1. 0123456789.-E+ aZ09""^"),1:" a^"_$char(0,9,127,170,200,255)))
 ;
delimiter() quit $select($$random(3):$$pick("""^"" ""a"" "","" 1"),1:$$characters(3,"ab^"))
 ;
range() quit $select($$random(4)=0:"",$$random(2):",c",1:",c,d")
 ;
 ; Statements
 ;
operator() quit $$pick("+ - * / \ #")
 ;
sum() quit "set a="_$$number()_",b="_$$number()_",r=+a"_$$operator()_"b"
 ;
chain() quit "set a="_$$number()_",b="_$$number()_",c="_$$number()_",r=+a"_$$operator()_"b"_$$operator()_"c"
 ;
near() ; Operands so close that their digits cancel
 quit "set a="_$$number()_",c="_$$random(1000)_"E-"_$$random(22)_",b=1+c*a,r=+a"_$$pick("- # \ / < > =")_"b"
 ;
power() quit "set a="_$$number()_",b="_($$random($$pick("8 8 60"))-3)_",r=a**b"
 ;
compare() quit "set a="_$$number()_",b="_$$number()_",r=a"_$$pick("< > '< '> = ] ]] & ! _")_"b"
 ;
convert() quit "set a="_$$characters(9,"0011259..--+EEe ")_",r="_$$pick("+ - '")_"a"
 ;
layout() new start
 set start="set a="_$$number()_",b="_$$random($$pick("3 8 25"))
 quit:$$random(3)=0 start_",r=$justify(a,"_$$random(30)_$select($$random(5):",b",1:"")_")"
 quit start_",c="_$$characters(3,",,,+-TtPp")_",r=$fnumber(a,c"_$select($$random(3):",b",1:"")_")"
 ;
operands() quit "set a="_$$text()_",b="_$$delimiter()_",c="_$$small()_",d="_$$small()
 ;
function() new call
 set call=$$pick("$length(a) $length(a,b) $extract(a) $extract(a,c) $extract(a,c,d) $find(a,b) $find(a,b,c) $ascii(a) $ascii(a,c) $char(c+60,d) $reverse(a) $translate(a,b) $translate(a,b_c,d_a) $zconvert(a,""U"") $zwrite($zwrite(a),1)")
 quit $$operands()_",r="_call
 ;
piece() quit $$operands()_",r=$piece(a,b"_$$range()_")_""|""_$piece(a,b,d)_""|""_$piece(a,b,c)"
 ;
edit() ; GT.M's strings end at 1 MiB and ours at 16, so positions stay small
 new target
 set target=$select($$random(2):"$piece(r,b",1:"$extract(r")_$$range()_")"
 quit $$operands()_",c=c#11-1,r=a,"_target_"="_$$text()
 ;
relation() quit "set a="_$$text()_",b="_$$text()_",r=a"_$$pick("= [ ] ]] '= '[ '] _")_"b"
 ;
name() quit "set a="_$$text()_",b="_$$text()_",c=$name(x(a,b)),r=c_$qlength(c)_$qsubscript(c,"_$$random(4)_")"
 ;
key() quit $select($$random(3):$$random($$pick("3 14 40")),1:$$pick("-1 1.5 ""2"" ""02"" ""k"" ""x"" 1E20 ""a-string-of-some-length"""))
 ;
node(array) quit array_"("_$$key()_$select($$random(2):"",$$random(3):","_$$key(),1:","_$$key()_","_$$key())_")"
 ;
array() ; A change to the arrays u and v, which last from one statement to the next, then a look
 new change,node,this
 set this=$$pick("u v"),node=$$node(this),change=$$random(9)
 if change<4 set change="set "_node_"="_$$random(100)
 else  if change<7 set change=$$pick("kill kill zkill")_" "_node
 else  if change=7 set change="set $piece("_node_",""^"",2)=$increment("_$$node(this)_")"
 else  set change=$select($$random(20):"merge "_node_"="_$$node($translate(this,"uv","vu")),1:"kill "_this)
 set node=$$node(this)
 quit change_" set r=$data("_node_")_$get("_node_",""?"")_$order("_node_")_$query("_node_")_$order("_node_",-1)"
 ;
match() quit "set a="_$$characters($$pick("2 4 9"),$$pick("a1 aB1- ab"))_",r=a?"_$$pattern(2)
 ;
pattern(depth) new i,text
 set text=""
 for i=0:1:$$random(3) set text=text_$$pick("1 1 . . . .1 1. 2 .2 1.3 2. 1.30 .70"_$select(depth=2:" 0",1:""))_$$atom(depth)
 quit text
 ;
atom(depth) new i,text
 quit:$$random(4)=0 """"_$$pick("a ab 1 - b")_""""
 quit:$$random(4)!'depth $$pick("A N E L U P AN LN E C")
 set text=$$pattern(depth-1)
 for i=1:1:$$random(3) set text=text_","_$$pattern(depth-1)
 quit "("_text_")"
