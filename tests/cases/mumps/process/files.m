files ; Sequential files and the null device.
 new $etrap set $etrap="use 0 write $piece($zstatus,"","",3),! set $ecode="""""
 set f="data.txt"
 open f:newversion use f write "abc",!,"de" set at=$x_","_$y close f write at,!
 open f:readonly for i=1:1:3 use f read x set s=$zeof_"|"_$za_"|"_$ascii($key)_"|"_$device_"|"_$y use 0 write x,"|",s,!
 do try("use f read x"),try("use f write 1") close f
 open f use f read a#2,*b,*c,d#2,e,*g close f write a,"|",b,"|",c,"|",d,"|",e,"|",g,!
 open f:append use f write "more",! close f do show
 open f use f read x use f:truncate write "cut",! close f do show
 open f:(newversion:recordsize=5) use f write "abcdefghijkl",! close f do show
 open f:(newversion:fixed:recordsize=4) use f write "ab",!,"cdefg" close f do show
 open f:(readonly:fixed:recordsize=4) use f read a,b use f:rewind read c close f write a,"|",b,"|",c,!
 open f:newversion use f:(width=4:nowrap) write "123456",!,"a",?3,"b",! close f do show
 open f:readonly use f:(seek="2") read x set at=$zkey close f write x," ",at,!
 open f close f:(rename="other.txt") write $zsearch(f)="",$zsearch("other.txt")'="",!
 do lines("other.txt")
 open "other.txt":(readonly:follow) use "other.txt" read a,b,c:0 set at=$test_$zeof close "other.txt" write at,!
 open "other.txt" close "other.txt":delete write $zsearch("other.*")="",!
 open "/dev/null" use "/dev/null" write "lost" set at=$io close "/dev/null" write at," ",$io=$principal,!
 quit
show open f:readonly for  use f read x quit:$zeof  use 0 write "[",x,"]"
 close f write !
 quit
lines(name) open name:(readonly:exception="goto done") use name
 for count=0:1 read x
done close name set $ecode="" write count," lines",!
 quit
try(code) xecute code
 quit
