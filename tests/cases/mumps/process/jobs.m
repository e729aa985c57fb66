jobs ; JOB passes values whole, shares the database, and reaps the process.
 set text="a ""b"""_$char(0,10,200)_$justify("",70000),local(1)="passed"
 job child(text,-1.5)::30 write $test,! do await
 write ^result("text")=text," ",^("number")," ",^("job")=$zjob," ",^("stack")," ",^("local"),!
 job talk:(output="talk.txt":passcurlvn) do await
 open "talk.txt":readonly use "talk.txt" read line close "talk.txt" write line,!
 quit
await for  quit:'$zgetjpi($zjob,"isprocalive")  hang .01
 quit
child(text,number) set ^result("text")=text,^("number")=number,^("job")=$job,^("stack")=$stack,^("local")=$data(local)_($principal=0)
 quit
talk write local(1),!
 quit
