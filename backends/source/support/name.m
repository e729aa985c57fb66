name ; The names of M's nodes, and its lines, as text.
 ; Plain: its own arithmetic is on integers of at most nine digits, and # on none below zero.
 quit
extended(name,x) ; a name with one more subscript
 quit:$extract(name,$length(name))'=")" name_"("_$$quoted(x)_")"
 quit $extract(name,1,$length(name)-1)_","_$$quoted(x)_")"
boundary(name,count) ; where a name has the bracket or comma after so many subscripts, or 0
 new at,c,depth,quoted
 set depth=0,quoted=0,at=0
 for  quit:count<0!(at=$length(name))  do
 . set at=at+1,c=$extract(name,at)
 . if c="""" set quoted=1-quoted
 . quit:quoted=1
 . if c="(" set depth=depth+1
 . if depth=1,"(,)"[c set count=count-1
 . if c=")" set depth=depth-1
 quit $select(count<0:at,1:0)
qlength(name) ; how many subscripts a name has
 new count
 set count=0
 for  quit:$$boundary(name,count+1)=0  set count=count+1
 quit count
shortened(name,count) ; a name with at most so many subscripts
 if count<0 do fail("a negative number of subscripts")
 quit:count'<$$qlength(name) name
 quit $extract(name,1,$$boundary(name,count)-1)_$select(count=0:"",1:")")
qsubscript(name,n) ; a name's variable, or one of its subscripts
 new at,c,code,quoted,result
 if n<-1 do fail("a negative subscript number")
 quit:n=0 $$shortened(name,0)
 quit:n<0!(n>$$qlength(name)) ""
 set name=$extract(name,$$boundary(name,n-1)+1,$$boundary(name,n)-1),result="",quoted=0,code=""
 quit:name'[""""&(name'["(") name
 for at=1:1:$length(name) do
 . set c=$extract(name,at)
 . if c="""" set quoted=1-quoted set:quoted=1&($extract(name,at-1)=c) result=result_c quit
 . if quoted=1 set result=result_c quit
 . if "0123456789"[c set code=code_c quit
 . if code'="" set result=result_$char(code),code=""
 quit result
linetext(lines,offset) ; one of the lines of the original program
 if offset<0 do fail("a negative line offset")
 quit $piece(lines,$char(10),offset+1)
