%RD ; Lists the routines that the user selects.
 new %ZR,name
 do ^%RSEL
 set name=""
 for  set name=$order(%ZR(name)) quit:name=""  write:$x>70 ! write name,?$x\10+1*10
 write !,"Total of ",%ZR," routine",$select(%ZR=1:"",1:"s"),".",!
 quit
