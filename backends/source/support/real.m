real ; EXALT's REAL values, as 18-digit decimals. Series are summed from their smallest terms.
 quit
abs(x) ; the absolute value
 quit $select(x<0:-x,1:+x)
max(x,y) ; the greater of two numbers
 quit $select(x<y:y,1:x)
min(x,y) ; the lesser of two numbers
 quit $select(y<x:y,1:x)
excess(x,y) ; by how much x exceeds y, or 0
 quit $select(x>y:x-y,1:0)
withsign(x,y) ; x, with the sign of y
 quit $select(y<0:-$$abs(x),1:$$abs(x))
over(x,y) ; x divided by y
 quit:y=0 $$invalid()
 quit x/y
significand(x) ; a number's digits, from the first that is not zero
 quit $$trim($translate(x,"-.",""))
decade(x) ; the power of ten of a number's first digit
 quit $length($$significand(x))-$length($piece(x,".",2))-1
tento(power) ; ten to an integer power
 quit +("1E"_power)
snap(x) ; x; or the short number from which it differs only by the errors of cutting to 18 digits
 new digits,rest
 set digits=$$significand(x)_"00000",rest=$extract(digits,13,16)
 quit:$length(digits)<21!(rest'="0000"&(rest'="9999")) x
 quit +($select(x<0:"-",1:"")_($extract(digits,1,12)+(rest="9999"))_"E"_($$decade(x)-11))
showreal(x) ; a REAL as EXALT prints it, to 15 digits
 new digits,head,power,sign
 quit:x=0 "0.0"
 set sign=$select(x<0:"-",1:""),power=$$decade(x),digits=$$significand(x)_"00000000000000000"
 set head=$extract(digits,1,15)
 if $extract(digits,16,18)+(head#2)>500 set head=head+1,power=power+$length(head)-15
 for  quit:$extract(head,$length(head))'=0  set head=$extract(head,1,$length(head)-1)
 quit:power<-5!(power>14) sign_$$pointed(head,1)_"#"_power
 quit:power<0 sign_"0."_$$repeat("0",-power-1)_head
 quit sign_$$pointed(head,power+1)
pointed(digits,places) ; digits with a point after so many, and at least one after it
 set digits=digits_$$repeat("0",places+1-$length(digits))
 quit $extract(digits,1,places)_"."_$extract(digits,places+1,$length(digits))
showmixed(x) ; an INTEGER, or a REAL with its mark, as EXALT prints it
 quit $select(x["R":$$showreal(+x),1:x)
mixedinteger(x) ; an INTEGER, or a REAL with its mark, as an INTEGER
 quit $select(x["R":$$truncate(+x),1:x)
fitted(x) ; a whole number as an INTEGER
 quit $$signed($$isminus(x),$$figures(x))
truncate(x) ; the INTEGER next to x towards zero
 quit $$fitted($$snap(x)\1)
floor(x) ; the greatest INTEGER that is not above x
 set x=$$snap(x)
 quit $$fitted(x\1-(x\1>x))
round(x) ; the nearest INTEGER; halves go away from zero
 set x=$$snap(x)
 quit $$fitted($select(x'[".":x,x<0:x-.5\1,1:x+.5\1))
realmod(x,y) ; x modulo y, with the sign of y
 new times
 quit:y=0 $$invalid()
 set times=$$snap(x/y)
 quit:times'["." 0
 quit x-(times\1-(times<0)*y)
fraction(x) ; by how much x exceeds its floor
 quit $$realmod(x,1)
factorial(x) ; the product of the integers up to x; for a fraction, by Stirling's series from above 20
 new result,square
 if x>170.6 do signal("FLO") quit 1
 set result=1
 if x'["." quit:x<0 $$invalid() for  quit:x<2  set result=result*x,x=x-1
 quit:x'["." result
 for  quit:x>20  set x=x+1,result=result*x
 set square=1/x/x
 quit $$exp(x+.5*$$ln(x)-x+.918938533204672742+(square/1188-(1/1680)*square+(1/1260)*square-(1/360)*square+(1/12)/x))/result
binomial(n,k) ; the number of ways to choose k things from n
 new i,result
 quit:k["." $$factorial(n)/$$factorial(k)/$$factorial(n-k)
 if n'<0,n'[".",n-k<k set k=n-k
 quit:k<0 0
 set result=1
 for i=1:1:k set result=n-k+i*result/i
 quit result
sqrt(x) ; the square root, by Newton's method from above
 new last,root
 quit:x<0 $$invalid()
 quit:x=0 0
 set root=$$tento($$decade(x)\2+1)
 for  set last=root,root=x/root+root/2 quit:root'<last
 quit $$snap(root)
hypot(x,y) ; the square root of the sum of two squares
 new longer
 set longer=$$max($$abs(x),$$abs(y))
 quit:longer=0 0
 set x=x/longer,y=y/longer
 quit $$snap($$sqrt(x*x+(y*y))*longer)
exp(x) ; e to the power of x
 new n,sum,tens
 quit:x<-99 0
 if x>709.78 do signal("FLO") quit 1
 set tens=x/2.302585092994\1-(x<0),x=x-(tens*2.302585092994)-(tens*.000000000000045684017991),sum=1
 for n=27:-1:1 set sum=sum*x/n+1
 quit $$snap(sum*$$tento(tens))
arc(x,sign) ; the inverse tangent of a small x: circular for the sign -1, hyperbolic for 1
 new n,sum
 set sum=0
 for n=29:-2:1 set sum=sum*x*x*sign+(1/n)
 quit sum*x
ln(x) ; the natural logarithm
 new tens,twos
 quit:x'>0 $$invalid()
 set tens=$select(x>.7&(x<1):0,1:$$decade(x)),x=x/$$tento(tens),twos=0
 for  quit:x<1.4  set x=x/2,twos=twos+1
 quit $$arc(x-1/(x+1),1)*2+(twos*.693147180559945309)+(tens*2.30258509299404568)
lnplus(x) ; the logarithm of 1+x, accurate for a small x
 quit $select($$abs(x)<.3:$$arc(x/(x+2),1)*2,1:$$ln(x+1))
log(x) ; the logarithm to the base ten
 quit $$snap($$ln(x)/2.30258509299404568)
logarithm(base,x) ; the logarithm to any base
 quit $$snap($$over($$ln(x),$$ln(base)))
realpower(x,y) ; x to the power of y
 new count,result
 quit:x=0 $select(y<0:$$invalid(),1:y=0)
 quit:y["." $$snap($$exp($$ln(x)*y))
 if y<0,$$decade(x)*y<-40!($$abs(x)<1) set x=1/x,y=-y
 set result=1,count=$$abs(y)
 for  set:count#2=1 result=result*x set count=count\2 quit:count=0  set x=x*x
 quit $$snap($select(y<0:1/result,1:result))
scale(x,y) ; x times ten to the power of y
 quit x*$$realpower(10,y)
root(n,x) ; the n-th root of x
 quit:n=0 $$invalid()
 quit:x=0 $$realpower(0,n)
 if x<0,n#2=1 quit -$$root(n,-x)
 quit $$exp($$ln(x)/n)
cbrt(x) ; the cube root
 quit $$root(3,x)
radians(x) ; degrees as radians
 quit x*.0174532925199432958
wave(x,sign,odd) ; the series of a sine if odd is 1, or else a cosine; hyperbolic for the sign 1
 new n,sum
 set sum=1
 for n=odd+20:-2:2 set sum=sum*x*x*sign/(n-1*n)+1
 quit $select(odd=1:sum*x,1:sum)
turned(x,quarters) ; the sine of x plus so many right angles
 new n
 set n=x/1.57079632679489662+$select(x<0:-.5,1:.5)\1
 set x=x-(n*1.57079632)-(n*.00000000679489661)-(n*.00000000000000000923132169163975),n=n+quarters#4
 quit $$snap($$wave(x,-1,1-(n#2))*$select(n>1:-1,1:1))
sin(x) ; the sine
 quit $$turned(x,0)
cos(x) ; the cosine
 quit $$turned(x,1)
tan(x) ; the tangent
 quit $$snap($$over($$sin(x),$$cos(x)))
atan(x) ; the inverse tangent, from that of a quarter of the angle
 quit:$$abs(x)>1 $$withsign(1.57079632679489662,x)-$$atan(1/x)
 set x=x/($$sqrt(x*x+1)+1)
 quit $$arc(x/($$sqrt(x*x+1)+1),-1)*4
angle(y,x) ; the angle of the point (x,y)
 quit:x=0 $$signum(y)*1.57079632679489662
 quit $$atan(y/x)+$select(x>0:0,1:$$withsign(3.14159265358979324,y))
acot(x) ; the inverse tangent of 1/x
 quit $select(x=0:1.57079632679489662,1:$$atan(1/x))
asin(x) ; the inverse sine
 quit $$angle(x,$$sqrt(1-x*(1+x)))
acos(x) ; the inverse cosine
 quit $$angle($$sqrt(1-x*(1+x)),x)
sinh(x) ; the hyperbolic sine
 quit $select($$abs(x)<1:$$wave(x,1,1),1:$$exp(x)-$$exp(-x)/2)
cosh(x) ; the hyperbolic cosine
 quit $$exp(x)+$$exp(-x)/2
tanh(x) ; the hyperbolic tangent
 quit $select($$abs(x)>22:$$signum(x),1:$$sinh(x)/$$cosh(x))
asinh(x) ; the inverse hyperbolic sine
 quit:x<0 -$$asinh(-x)
 quit $$lnplus(x/($$hypot(x,1)+1)*x+x)
acosh(x) ; the inverse hyperbolic cosine
 quit $$asinh($$sqrt(x-1)*$$sqrt(x+1))
atanh(x) ; the inverse hyperbolic tangent
 quit:$$abs(x)'<1 $$invalid()
 quit $$lnplus(x*2/(1-x))/2
gd(x) ; the Gudermannian
 quit $$atan($$tanh(x/2))*2
agd(x) ; the inverse of the Gudermannian
 quit $$asinh($$over($$sin(x),$$abs($$cos(x))))
normal(x) ; the standard normal density
 quit $$exp(x*x/-2)*.398942280401432678
readreal(text) ; the REAL that a text spells
 new digits
 set text=$translate($$stripped(text),"#e","EE"),digits=$piece(text,"E",1)
 quit:$length(text,"E")>2!($length(digits,".")>2)!'$$isdigits($translate(digits,".","")) $$invalid()
 if text["E",'$$isdigits($piece(text,"E",2)) quit $$invalid()
 quit +text
readinteger(text) ; the INTEGER that a text spells
 set text=$$stripped(text)
 if $$isdigits(text),$length(text)<21 quit $$signed($$isminus(text),$$trim($translate(text,"+-","")))
 set text=$$readreal(text)
 quit $select(text["."!($$abs(text)>9007199254740992):$$invalid(),1:text)
cancel(x,y) ; x minus y, or zero if they differ only by the errors of cutting to 18 digits
 quit $select($$abs(x-y)*1000000000000000<$$abs(x):0,1:x-y)
eliminate(a,inverse,base,n,column) ; one step of Gauss-Jordan elimination, on the matrix after base
 new best,factor,j,pivot,row,value
 set pivot=column-1*n+base,best=pivot
 for row=pivot:n:n-1*n+base if $$abs(a(row+column))>$$abs(a(best+column)) set best=row
 set factor=a(best+column)
 for j=1:1:n do
 . set value=a(best+j),a(best+j)=a(pivot+j),a(pivot+j)=$$over(value,factor)
 . set value=inverse(best+j),inverse(best+j)=inverse(pivot+j),inverse(pivot+j)=$$over(value,factor)
 for row=base:n:n-1*n+base if row'=pivot set factor=a(row+column) for j=1:1:n do
 . set a(row+j)=$$cancel(a(row+j),a(pivot+j)*factor),inverse(row+j)=$$cancel(inverse(row+j),inverse(pivot+j)*factor)
 quit
invert(inverse,matrices) ; the inverse of each square matrix
 new a,base,i,n,rank
 merge a=matrices
 set inverse=a,rank=$$rank(a),n=$$extent(a,rank)
 if rank<2!(n'=$$extent(a,rank-1)) do signal("ERR") quit
 for i=1:1:$$size(a) set inverse(i)=i-1#(n*n)#(n+1)=0
 if n>0 for base=0:n*n:$$size(a)-1 for i=1:1:n do eliminate(.a,.inverse,base,n,i)
 for i=1:1:$$size(a) set inverse(i)=$$snap(inverse(i))
 quit
realdigits(result,radices,a) ; each number's digits in a mixed radix; the first takes all that is left
 new at,count,i,rest
 set count=$$size(radices),result=$$crossed(a,count)
 if count>0 for i=1:1:$$size(a) do
 . set rest=a(i)
 . for at=count:-1:2 do
 . . if radices(at)=0 set result(i-1*count+at)=rest,rest=0 quit
 . . set result(i-1*count+at)=$$realmod(rest,radices(at)),rest=$$snap(rest-result(i-1*count+at)/radices(at))
 . set result(i-1*count+1)=rest
 quit
wholeof(x) ; a REAL as a position or a count, which must be a whole number
 set x=$$snap(+x)
 quit $select(x["."!($length(x)>18):$$invalid(),1:x)
