indirect ; every kind of indirection on constant text, and other odd corners
 set x=1,arguments="y=2,z=3",@arguments write @"y,z,!"
 if @"x=2" write "no"
 if @"x=1,y=2" write "yes"
 write $test,@"x"+@"y",@"x+1",! do @"one,two(4)" goto @"next:x"
 write "skipped"
next new @"x" set x="12" write x?@"2N",! kill @"y,z" write $data(y)
 xecute "new x set x=5 write x","if 0":x write x,$test
 xecute "goto one" xecute "for i=1:1 quit:i>2  write i" write !
 for i=1:1:2 do  do  write "|"
 . write i if i=1 new x set x=0
 . write x
 if  write "test"
 set (a,b(1),$piece(c,",",2))=7 write a,b(1),c,!
 for b(1)=1:1:3,9 write b(1)
 for i=1:1:3 new a set a=i do three
 set n=0 do alias(.n,.n) write n,$increment(n)_n_$$bump(.n)_n,!
 do tree(.t,2) set k="" for  set k=$order(t(k),-1) quit:k=""  write k,$data(t(k))
 for i=1:1:3 for j=1:1:3 goto:j>i out:i=2 quit:j>i  write i,j
out write ! set v="w",w(1)=1 merge @v@(2)=t write $data(@v@(2,2)),$order(@v@("")),!
 for i=1:1:2,5:1 quit:i>6  write i
 for i=1:1 set row=$piece($text(table+i),";;",2) quit:row=""  write row,"/"
 write $text(+0),$text(table+2),$text(absent),$text(twice^helper),$text(+i),!
 write $select(0:1),!
table ;
 ;;first "row"
	;;second
 ;;
one write "one" quit
two(n) write "two",n,! quit
three write a quit
alias(p,q) set p=p+1,q=q*5 kill p write $data(q) set q=8 quit
bump(v) set v=v+1 quit v
tree(node,depth) quit:'depth  new child do tree(.child,depth-1) merge node(depth)=child set node(0)=depth quit
