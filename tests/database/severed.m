severed ; Loses its connection in three states. END_SESSIONS is a command that ends it.
 set ^kept=1
 do try("lock +^held do sever write ^kept")
 do try("if ^kept do sever set ^unsure=1 hang .01")
 do try("tstart  set ^partial=^kept do sever write ^kept")
 write $data(^kept),$data(^unsure),$data(^partial),!
 quit
 ;
try(code) new $etrap
 set $etrap="do explain"
 xecute code
 quit
 ;
explain write "lost: ",$zstatus["connection was lost"
 write ", locks gone: ",$zstatus["no longer holds its locks"
 write ", outcome unknown: ",$zstatus["unknown whether",!
 set $ecode=""
 trollback:$tlevel
 quit
 ;
sever zsystem $ztrnlnm("END_SESSIONS")
 quit
