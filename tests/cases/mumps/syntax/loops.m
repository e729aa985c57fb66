loops ; FOR, and the scope of IF and ELSE
 do ^each($text(+0)) quit
run xecute %code quit
say(x) write "<",x,">" quit x
far write "far" quit
 ;;for i=1:1:3 write i
 ;;for i=3:-1.5:0 write i,";"
 ;;for i="1a":"1b":"2c",7,"x" write i
 ;;for i=1,5:5:10,2:1:1,"a",20:1 quit:i>21  write i,";"
 ;;for i=1,2,3 write i quit:i=2
 ;;for i=5 write i
 ;;for i=1,i+1,i*10 write i,";"
 ;;set i=9 xecute "for i=3:1:1 write 0" write i
 ;;xecute "for i=1:2:4 write i" write i
 ;;for i=$$say(1):$$say(2):$$say(3) write i
 ;;set n=3 for i=1:1:n set n=1 write i
 ;;set i=2 for i=1:i:i*3 write i
 ;;for i=1:1:4 set i=i+.5 write i,";"
 ;;for i=1:1:3 kill i
 ;;set j=1 for a(j)=1:1:2,7,8:1 set j=2 write a(1) quit:a(1)=9
 ;;set x="a" for @x@(2)=1:1:2 set x="b" write a(2)
 ;;set i=0 for  set i=i+1 quit:i>2  for j=1:1 quit:j>i  write i,j,";"
 ;;for i=1:1:4 if i#2 write i
 ;;for i=1:1:3 write i goto far:i=2
 ;;for i=1:1:2 quit 1
 ;;if 1,$$say(0),$$say(2) write "no"
 ;;xecute "if 0" else  write $test
 ;;if 1 if  write "yes" else  write "no"
 ;;set x="1,0" xecute "if @x write 1" write $test
