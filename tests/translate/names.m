names ; names that another dialect reserves, or cannot tell apart: é
 set end=1,END=2,%=3,%x=4,if=5,string="s",integer=6,let=7,FF=8,a=9,A=10,t=11,heap(1)=12
 set averyveryveryverylongnamethatgoeson1=13,extract=$extract(string,1,end+1)
 do print(end),call,10,count,1 write $$mod(END,%),$$and(),$$abort(%x),!
 write if,string,integer,let,FF,a,A,t,heap(1),averyveryveryverylongnamethatgoeson1,extract,!
 quit
print(print) write print quit
call write string_integer quit
10 write "ten" quit
1 write "one" quit
count write let quit
mod(mod,b) quit mod#b
and() quit FF
abort(x) quit x
