%MPIECE(text,old,new) ; Replaces each run of one delimiter by a single other one.
 ; Both are a space by default, and a tab then counts as a space.
 new result,index,piece,count
 if $get(old)="" set old=" ",text=$translate(text,$char(9)," ")
 set new=$get(new," "),count=$length(text,old),result=$piece(text,old)
 for index=2:1:count set piece=$piece(text,old,index) set:piece'=""!(index=count) result=result_new_piece
 quit result
