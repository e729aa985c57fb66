%GD ; Lists the globals.
 new count,name
 set name=""
 for count=0:1 set name=$order(^$global(name)) quit:name=""  write:$x>70 ! write "^",name,?$x\10+1*10
 write !,"Total of ",count," global",$select(count=1:"",1:"s"),".",!
 quit
