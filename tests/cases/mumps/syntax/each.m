each(%routine) ; runs each `;;` line of a routine with fresh variables, and shows what it gives
 new %code,%line
 for %line=1:1 quit:$text(+%line^@%routine)=""  do
 . set %code=$text(+%line^@%routine) quit:%code'?1" ;;".e
 . set %code=$extract(%code,4,$length(%code))
 . write %code," => " do try(%code,%routine) write !
 quit
try(%code,%routine) new (%code,%routine) new $etrap
 set $etrap="write ""error "",$select($ecode["",M"":$piece($ecode,"","",2),1:$piece($piece($zstatus,""-E-"",2),"","")) set $ecode="""""
 do run^@%routine
 quit
