encoding ; Files in UTF-8: fixed records, CHSET="M", byte-order marks; and TRUNCATE at OPEN.
 set file="encoding.tmp"
 open file:(newversion:fixed:recordsize=6) use file write "日a",!,"éééé",! close file
 open file:(readonly:fixed:recordsize=6) use file read a,b#1,c,d close file zwrite a,b,c,d
 open file:(readonly:chset="M") use file read a close file write $zlength(a),!
 open file:(newversion:chset="M") use file write "añ" set x=$x close file
 open file:(readonly:chset="M") use file read a#2,*b close file write x," ",$zlength(a)," ",b,!
 open file:newversion use file write $char(65279),"a",! close file
 open file:readonly use file read a use file:rewind read b close file write $length(a),$length(b),!
 open file:truncate use file read a set end=$zeof close file:delete write $length(a),end,!
 set a=$zconvert("a","UTF-8","UTF-16") for i=1:1:$zlength(a) write $zascii(a,i)," "
 write $zconvert(a,"UTF-16","UTF-8"),!
 quit
