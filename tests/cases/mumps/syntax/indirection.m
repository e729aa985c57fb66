indirection ; each kind of indirection
 do ^each($text(+0)) quit
run xecute %code quit
show(a,b) write $get(a,"-"),$get(b,"-") set a="changed" quit
twice(n) quit n*2
one write 1
 write 2 quit
007 write "bond" quit
 ; Names and subscripts
 ;;set x="a(1)",@x=5,y="@x" write @y,@x+1,$data(@x@(2))
 ;;set x="a",y(1)="x",z="y",a=4 write @@@z@(1)
 ;;set ^g(1,2)=3,x="^(2)" write @x,$name(@x@(3))
 ;;set x="a(""1"_$char(10)_"2"")",@x=1 write $length($order(a("")))
 ;;set x="1+2" write 3*@x
 ;;set x="a ;why",a=1 write $data(@x)
 ;;set x="a ",a=1 write $data(@x)
 ;;set x="a,b" write $data(@x)
 ;;set x="$h" write $data(@x)
 ;;set x="a",y="@x" do show(.@y) write a
 ;;set (a,b,c)=1,x="b" kill (a,@x) write $data(a),$data(b),$data(c)
 ; Patterns
 ;;set p="1.N",q="@p" write 12?@p,"a"?@q,"a"'?@p
 ;;set p="1" write 12?@p
 ; Labels and routines
 ;;set x="one",r="indirection" do @x,@x+1,@x^@r,one+1^@r
 ;;set x="007",y="@x" do @y^indirection
 ;;set x="twice" write $$@(x)(4),$$@x^@($text(+0))(5)
 ;;set x="show" do @(x)(,2),@x@(1,"q""")
 ;;set x="one:0,show(1):1" do @x,@x:0
 ;;set x="one" write $text(@x),"|",$text(@x+1),"|",$text(@"one+1"^indirection)
 ;;set x="" write $text(@x+2^indirection)
 ;;set x="" write $$@x^opening(2)
 ; Arguments
 ;;set x="1,2,!?3,*65" write @x,3
 ;;set x="" write @x hang @x xecute @x if 1 if @x write "empty"
 ;;set a=1,x="a,b" xecute "new @x write $data(a)" write a
 ;;set a(1)=1,x="b=a" merge @x write b(1)
 ;;set x="""write 1"":0,""write 2""" xecute @x
 ;;set x="one+1" for i=1:1:3 goto @x
 ;;set x="a",y="+a(1),-a(1)" lock @y,+@x@(2):1 write $test lock
 ;;set x="(width=80)" use $principal:@x write "used"
 ;;set x="a=1 write 2" set @x
 ;;set x="@x" write @x
