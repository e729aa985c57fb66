%HD ; Converts %HD from hexadecimal to decimal.
 set %HD=$$FUNC(%HD)
 quit
FUNC(digits) ; Gives "" if they are not hexadecimal.
 new index,number
 set digits=$zconvert(digits,"U"),number=0
 set:$extract(digits,1,2)="0X" $extract(digits,1,2)=""
 quit:$translate(digits,"0123456789ABCDEF")'="" ""
 for index=1:1:$length(digits) set number=number*16+$find("0123456789ABCDEF",$extract(digits,index))-2
 quit number
