%DH ; Converts %DH from decimal to hexadecimal, with at least %DL digits.
 set %DH=$$FUNC(%DH,$get(%DL,8))
 quit
FUNC(number,width) ; A negative number is given as its complement in that width.
 new digits
 set width=$get(width,8),number=number\1,digits=""
 if number<0 quit $translate($$FUNC(-number-1,width),"0123456789ABCDEF","FEDCBA9876543210")
 for  set digits=$extract("0123456789ABCDEF",number#16+1)_digits,number=number\16 quit:'number
 quit $translate($justify(digits,width)," ",0)
