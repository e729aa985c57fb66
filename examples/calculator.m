calculator ; Evaluates each line of input as an M expression, and survives its errors.
 new line
 for  read "> ",line quit:$zeof!(line="")  write:$x ! do evaluate(line)
 write !
 quit
 ;
evaluate(expression) new $etrap
 set $etrap="write ""error "",$piece($ecode,"","",2),"":"",$piece($zstatus,"","",4,99),! set $ecode="""""
 write @expression,!
 quit
