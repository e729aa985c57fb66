shapes ; indirect texts that differ only in their literals each mean their own
 new a,i,name,sum
 set a(1,"x")="first",a(.5,"say ""hi""")="second",a("01",2)="third",a(1,2)="fourth"
 for name="a(1,""x"")","a(.50,""say """"hi"""""")","a(""01"",2)","a(01,2)","a(1E0,""2"")" do
 . write @name," ",$name(@name),!
 ; a text that returns often gets code of its own
 set sum=0 for i=1:1:100 set @("a("_(i#2)_",7)=i"),sum=sum+@("a("_(i#2)_",7)")
 write sum,!
 ; more texts than the cache holds
 for i=1:1:3000 set @("a(""n"","_i_")")=i
 write @"a(""n"",2999)"," ",$order(@"a(""n"","""")",-1),!
 ; literals beside those of functions, calls and patterns
 write @"a($piece(""1,x"","","",1),""x"")",@"a($piece(""1,2"","","",1),2)",!
 do @"show(1,""a"")",@"show(2.50,""b"")"
 write @"a(""7""?1(1N,1""x""),""x"")",!
 for name="a(1,1E999)","a(9,""none"")","a(1,2" do try(name)
 quit
show(n,t) write n,t,! quit
try(name) new $etrap set $etrap="write ""error"",! set $ecode="""""
 write @name,!
 quit
