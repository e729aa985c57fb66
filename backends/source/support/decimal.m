decimal ; M's numbers, for dialects that have only integers. A number is its canonical text.
 ; Plain: its own arithmetic is on integers of at most nine digits, and # on none below zero.
 quit
initial set %minus=0,%digits="",%scale=0
 quit
short(x) ; whether x is an integer of at most eight digits
 quit:$length(x)>8 0
 quit x=+x&(x'[".")
scan(x) ; reads the number that x begins with, as digits times ten to the power of scale
 new at,c,point
 set %minus=0,%digits="",%scale=0,point=0,at=1
 for  set c=$extract(x,at) quit:c'="-"&(c'="+")  set at=at+1 set:c="-" %minus=1-%minus
 for  set c=$extract(x,at) quit:c=""  quit:"0123456789."'[c  quit:c="."&(point=1)  do
 . set at=at+1
 . if c="." set point=1 quit
 . set %scale=%scale-point
 . if $length(%digits)=18 set %scale=%scale+1 quit
 . if c'="0"!(%digits'="") set %digits=%digits_c
 if c="E" set %scale=%scale+$$exponent(x,at+1)
 if %digits="" set %minus=0,%scale=0
 if $length(%digits)+%scale>47 do fail("numeric overflow")
 if $length(%digits)+%scale<-42 set %minus=0,%digits="",%scale=0
 quit
exponent(x,at) ; the signed power of ten that starts at this place
 new c,sign,value
 set sign=1,value=0,c=$extract(x,at)
 if c="-" set sign=-1
 if c="-"!(c="+") set at=at+1
 for  set c=$extract(x,at) quit:c=""  quit:"0123456789"'[c  set at=at+1 set:value<9999999 value=value*10+c
 quit value*sign
compose(minus,digits,scale) ; the canonical number, cut to 18 digits
 new size,top
 set digits=$$trim(digits),top=$length(digits)+scale
 quit:digits=""!(top<-42) "0"
 if top>47 do fail("numeric overflow")
 set size=$length(digits)
 if size>18 set size=18
 for  quit:$extract(digits,size)'="0"  set size=size-1
 set digits=$extract(digits,1,size)
 if top'<size set digits=digits_$$repeat("0",top-size)
 if top<size,top>0 set digits=$extract(digits,1,top)_"."_$extract(digits,top+1,size)
 if top<1 set digits="."_$$repeat("0",-top)_digits
 quit:minus=1 "-"_digits
 quit digits
trim(digits) ; without leading zeros
 new at
 set at=1
 for  quit:$extract(digits,at)'="0"  set at=at+1
 quit $extract(digits,at,$length(digits))
shift(digits,places) ; digits times a power of ten, without the fraction
 quit:digits="" ""
 quit:places<0 $extract(digits,1,$length(digits)+places)
 quit digits_$$repeat("0",places)
exceeds(a,b) ; whether the digits a are more than the digits b
 quit:$length(a)=$length(b) a]b
 quit $length(a)>$length(b)
combine(a,b,sign) ; digits a plus or minus digits b, eight at a time
 new carry,i,j,part,sum
 set carry=0,sum="",i=$length(a),j=$length(b)
 for  quit:i<1&(j<1)  do
 . set part=$extract(b,j-7,j)*sign+$extract(a,i-7,i)+carry+100000000
 . set carry=part\100000000-1,sum=$extract(part#100000000+100000000,2,9)_sum,i=i-8,j=j-8
 quit $$trim(carry_sum)
scaled(a,factor) ; digits a times a factor of at most four digits
 new carry,i,product
 set carry=0,product="",i=$length(a)
 for  quit:i<1  do
 . set carry=$extract(a,i-4,i)*factor+carry
 . set product=$extract(carry#100000+100000,2,6)_product,carry=carry\100000,i=i-5
 quit $$trim(carry_product)
product(a,b) ; digits a times digits b
 new i,sum,zeros
 set sum="",zeros="",i=$length(b)
 for  quit:i<1  set sum=$$combine(sum,$$scaled(a,+$extract(b,i-3,i))_zeros,1),zeros=zeros_"0000",i=i-4
 quit sum
ratio(a,b) ; digits a divided by digits b, without the fraction
 new cut,digit,i,part,quotient,rest
 set quotient="",rest="",cut=$length(b)-7
 if cut<0 set cut=0
 for i=1:1:$length(a) do
 . set rest=$$trim(rest_$extract(a,i))
 . set digit=$$shift(rest,-cut)\$$shift(b,-cut),part=$$scaled(b,digit)
 . if $$exceeds(part,rest) set digit=digit-1,part=$$combine(part,b,-1)
 . set rest=$$combine(rest,part,-1),quotient=quotient_digit
 quit $$trim(quotient)
number(x) ; the number that x begins with, or 0
 quit:$$short(x) x
 do scan(x)
 quit $$compose(%minus,%digits,%scale)
nonzero(x) ; whether the number of x is not zero
 quit $$number(x)'="0"
whole(x) ; the integer part of x, as a position or a count
 new digits
 quit:$$short(x) +x
 do scan(x)
 set digits=$$shift(%digits,%scale)
 if $length(digits)>8 set digits="99999999"
 quit:%minus=1 -digits
 quit +digits
negate(x) ; minus x
 set x=$$number(x)
 quit:x="0" x
 quit:$extract(x,1)="-" $extract(x,2,$length(x))
 quit "-"_x
add(a,b) ; a plus b
 new minus,scale,top
 if $$short(a),$$short(b) quit a+b
 do scan(a)
 quit:%digits="" $$number(b)
 set minus=%minus,a=%digits,scale=%scale,top=$length(a)+scale
 do scan(b)
 quit:%digits="" $$compose(minus,a,scale)
 if $length(%digits)+%scale>top set top=$length(%digits)+%scale
 set a=$$shift(a,scale-top+18),b=$$shift(%digits,%scale-top+18)
 quit:minus=%minus $$compose(minus,$$combine(a,b,1),top-18)
 quit:$$exceeds(a,b) $$compose(minus,$$combine(a,b,-1),top-18)
 quit $$compose(%minus,$$combine(b,a,-1),top-18)
subtract(a,b) ; a minus b
 if $$short(a),$$short(b) quit a-b
 quit $$add(a,$$negate(b))
multiply(a,b) ; a times b
 new minus,scale
 if $length(a)+$length(b)<10,$$short(a),$$short(b) quit a*b
 do scan(a)
 set minus=%minus,a=%digits,scale=%scale
 do scan(b)
 quit $$compose(minus+%minus#2,$$product(a,%digits),scale+%scale)
divide(a,b) ; a divided by b
 new minus,places,scale
 if $$short(a),$$short(b),b'="0",a\b*b=a quit a\b
 do scan(a)
 set minus=%minus,a=%digits,scale=%scale
 do scan(b)
 if %digits="" do fail("division by zero")
 set places=$length(%digits)-$length(a)+18
 quit $$compose(minus+%minus#2,$$ratio($$shift(a,places),%digits),scale-places-%scale)
quotient(a,b) ; the integer part of a divided by b
 if $$short(a),$$short(b),b'="0" quit a\b
 do scan($$divide(a,b))
 quit $$compose(%minus,$$shift(%digits,%scale),0)
modulo(a,b) ; the remainder of a divided by b, with the sign of b
 new floor,ratio
 if $$short(a),$$short(b),a'<0,b>0 quit a#b
 set a=$$number(a),b=$$number(b)
 if a_b'[".",$length(a)<20,$length(b)<20,$$less(a,0)'=$$less(b,0),$$remainder(a,b)'="0" quit $$add($$remainder(a,b),b)
 set ratio=$$divide(a,b),floor=$$quotient(ratio,1)
 if $$less(ratio,floor) set floor=$$subtract(floor,1)
 quit $$subtract(a,$$multiply(floor,b))
remainder(a,b) ; the remainder of a divided by b, with the sign of a
 quit $$subtract(a,$$multiply($$quotient(a,b),b))
less(a,b) ; whether the number a is less than the number b
 if $$short(a),$$short(b) quit a<b
 quit $$ordinal($$number(b))]$$ordinal($$number(a))
greater(a,b) ; whether the number a is greater than the number b
 quit $$less(b,a)
ordinal(x) ; a text that sorts as the canonical number x does
 new point
 quit:x="0" "50"
 set point=$$position(x_".",".")
 quit:$extract(x,1)'="-" 50+point_x
 quit 10_(90-point)_$translate(x,"0123456789-","9876543210")_"~"
power(a,b) ; a to the power of b
 new result
 set a=$$number(a),b=$$number(b),result="1"
 quit:b["."!($length($translate(b,"-",""))>6) $$fractional(a,b)
 if $$less(b,0) set a=$$divide(1,a),b=$$negate(b)
 for  quit:b="0"  do
 . if $$modulo(b,2)="1" set result=$$multiply(result,a)
 . set b=$$quotient(b,2)
 . if b'="0" set a=$$multiply(a,a)
 quit result
fixed(x,width,places) ; x rounded to so many decimal places, and padded to a width
 new digits,size
 if places<0 do fail("negative number of decimal places")
 do scan(x)
 set digits=$$combine($$shift(%digits,%scale+places+1),"5",1)
 set digits=$extract(digits,1,$length(digits)-1)
 if digits="" set %minus=0
 set digits=$$repeat("0",places+1-$length(digits))_digits,size=$length(digits)
 if places>0 set digits=$extract(digits,1,size-places)_"."_$extract(digits,size-places+1,size)
 if %minus=1 set digits="-"_digits
 quit $$justify(digits,width)
punctuate(x,codes) ; the text of a number with the signs and commas of $FNUMBER
 new at,sign
 set codes=$translate(codes,"pt","PT"),sign=""
 if $translate(codes,"PT,+-","")'="" do fail("unknown $FNUMBER code")
 if codes["P",$translate(codes,"P,","")'="" do fail("$FNUMBER codes conflict")
 if $extract(x,1)="-" set sign="-",x=$extract(x,2,$length(x))
 if sign="",codes["+",$translate(x,"0.","")'="" set sign="+"
 if sign="-",codes["-" set sign=""
 set at=$$position(x_".",".")-4
 if codes["," for  quit:at<1  set x=$extract(x,1,at)_","_$extract(x,at+1,$length(x)),at=at-3
 if codes["P" quit $select(sign="-":"("_x_")",1:" "_x_" ")
 if codes["T" quit x_$select(sign="":" ",1:sign)
 quit sign_x
