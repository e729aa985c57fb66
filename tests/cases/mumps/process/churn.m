churn ; A trap's code is told from other text even after the cache of compiled text is swept.
 new $etrap set $etrap="set wrong=wrong+($stack'=2),$ecode="""""
 set wrong=0
 for index=1:1:9000 do
 . xecute "set x="_index_"/"_(index#3)
 write wrong,!
 quit
