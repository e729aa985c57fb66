examples ; Runs the table of examples in a routine. Its rows have these forms:
 ;     ;;CODE                 is executed, and its variables stay for later rows
 ;     ;;EXPRESSION => TEXT   must have this value; or, for !CODE, raise this error
 ;     ;;CODE ==> TEXT        must leave this value in r, which starts empty; or raise this error
 ; A value is compared as $ZWRITE shows it.
 quit
run(%routine) new %count,%line,%row
 set %count=0
 for %line=1:1 set %row=$text(+%line^@%routine) quit:%row=""  do:%row?1" ;;".E row($extract(%row,4,999))
 write %count," examples",!
 quit
row(%row) new %code,%got,%wanted
 set %code=%row,(%got,%wanted)=""
 if %row[" => " set %code="set r="_$piece(%row," => "),%wanted=$piece(%row," => ",2)
 if %row[" ==> " set %code=$piece(%row," ==> "),%wanted=$piece(%row," ==> ",2)
 set r="" do try
 if %wanted="",$extract(%got)'="!" quit
 set %count=%count+1
 write:%got'=%wanted "line ",%line,": ",%row," gave ",%got,!
 quit
try new $etrap
 set $etrap="set %got=""!""_$$code^examples(),$ecode="""""
 xecute %code
 set:%got="" %got=$zwrite(r)
 quit
code() ; The standard's code, or else Z and GT.M's name for the error
 quit:$extract($ecode,2)="M" $piece($ecode,",",2)
 quit "Z"_$piece($piece($piece($zstatus,"-E-",2),","),"-")
