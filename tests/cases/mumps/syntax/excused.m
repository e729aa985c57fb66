excused ; errors that GT.M only warns of, and two spellings that it refuses
 nosuch:x 1
 nosuch 1
 if x.y do
 . write ##class(A).B()
 write $nosuch do
 . write ##class(A).B()
 zw
 write 1 for
