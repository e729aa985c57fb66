io1976 ; The manuals' examples of READ, WRITE, $X, $Y, devices and HALT, with operands of our own.
 new a,b,c,file,i,line,target,top
 read a,b write a,"+",b,!
 read *a,*b,*c write a," ",b," ",c,!
 read a#3,b write a,"/",b,!
 set target="c" read @target:5 write $test,c,!
 write "ward",?8,"bed",?2,"!",*65,a=b,$justify(7,6,2),!
 write "12345" set a=$x write ! set b=$x write a,b,!
 set top=$y write !!! write $y-top,!
 set target="""p"",!,""q""" write "o",@target,!
 set file="notes.txt" open file:newversion:1 write $test,!
 use file set a=$io write "kept",# set b=$x_$y close file write a," ",b," ",$io=$principal,!
 for i=0:1 set line=$text(tail+i) quit:line=""  write line,!
 break:0  hang:0 100
tail halt:a=file  write "not reached",!
 quit
