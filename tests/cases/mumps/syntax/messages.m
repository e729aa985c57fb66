messages ; what each sort of error says
 set a=1+
 set a
 set a=(1
 write 1 ,2
 write “a”
 set a=1 write a
 write "a
 kill 1
 do ^
 write 1?1
 write 1'+2
 else write 1
 write
 write $piece(1)
 write $data(1)
 wrote 1
 write $foo,$foo(1)
 write $zdate(1,2,3,4,5),$zprevious(1),$zdate(1,,2),$next(a)
 use 1:foo,1:delete,1:width,1:echo=1
 set $zversion=1,$zdate(a)=1 new $zversion
 write 1?1B,1?2.1N
 for  quit 1
 job messages(.a),+1
 tstart ():foo tstart ():1 zstep aside ztrigger a zcompile
 kill *,a zwrite a(*,1)
messages quit
twice(a,a) do
block(a) . quit
