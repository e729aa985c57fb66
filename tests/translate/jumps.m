jumps ; jumps of every shape, $TEST, constant XECUTE, and a second routine
 set n=0 goto middle
top write "top" set n=n+1
middle write "middle" set n=n+1 goto top:n<4
 write ! for i=1:1:5 for j=1:1:5 goto found:i*j=6
 write "not found"
found write i,j,! if 0
 do sets write $test if 0
 write $$keeps(),$test,!
 set code="write i*2 quit:i>1  write ""."""
 for i=1:1:3 xecute code
 set name="cell(2)",@name=5,@name@(1)=6,label="sets" do @label write @name,cell(2,1),!
 do ^helper,greet^helper("you"),top2+1 write $$twice^helper(21),!
 do  write "back",!
 . goto bye^helper:'n,top2
 do stop write "not reached",!
 quit
sets if 1
 quit
keeps() if 1
 quit ""
top2 write "skipped"
 write "second line",! goto bye^helper
stop for  write $$inner(),!
inner() write "halting",! halt
