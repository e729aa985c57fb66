complex ; EXALT's COMPLEX values: the real part, and then a comma and the imaginary part if it has one.
 quit
re(z) ; the real part
 quit +$piece(z,",",1)
im(z) ; the imaginary part
 quit +$piece(z,",",2)
showcomplex(z) ; a COMPLEX value as EXALT prints it
 quit $$showreal($$re(z))_$select($$im(z)<0:"",1:"+")_$$showreal($$im(z))_"&I"
cequal(z,w) ; whether two complex numbers are equal
 quit $$re(z)=$$re(w)&($$im(z)=$$im(w))
cadd(z,w) ; z plus w
 quit $$re(z)+$$re(w)_","_($$im(z)+$$im(w))
csubtract(z,w) ; z minus w
 quit $$re(z)-$$re(w)_","_($$im(z)-$$im(w))
cmultiply(z,w) ; z times w
 quit $$re(z)*$$re(w)-($$im(z)*$$im(w))_","_($$re(z)*$$im(w)+($$im(z)*$$re(w)))
cover(z,w) ; z divided by w
 new size
 set size=$$max($$abs($$re(w)),$$abs($$im(w)))
 quit:size=0 $$invalid()
 set size=$$tento($$decade(size)),w=$$re(w)/size_","_(-$$im(w)/size),z=$$cmultiply(z,w)
 set size=$$re(w)*$$re(w)+($$im(w)*$$im(w))*size
 quit $$re(z)/size_","_($$im(z)/size)
cnegate(z) ; minus z
 quit -$$re(z)_","_-$$im(z)
conjugate(z) ; the conjugate
 quit $$re(z)_","_-$$im(z)
timesi(z) ; z times i
 quit -$$im(z)_","_$$re(z)
overi(z) ; z divided by i
 quit $$im(z)_","_-$$re(z)
cvector(z) ; z without its real part
 quit "0,"_$$im(z)
cabs(z) ; the distance from zero
 quit $$hypot($$re(z),$$im(z))
reabs(z) ; z with its real part made positive
 quit $$abs($$re(z))_","_$$im(z)
imabs(z) ; z with its imaginary part made positive
 quit $$re(z)_","_$$abs($$im(z))
cmod(z,w) ; z with its real part taken modulo w
 quit:$$im(w)'=0 $$invalid()
 quit $$realmod($$re(z),$$re(w))_","_$$im(z)
immod(z,w) ; z with its imaginary part taken modulo w
 quit $$timesi($$cmod($$overi(z),w))
cradians(z) ; degrees as radians
 quit $$radians($$re(z))_","_$$radians($$im(z))
csqrt(z) ; the square root whose real part is not negative
 new larger,smaller
 set larger=$$sqrt($$cabs(z)+$$abs($$re(z))/2)
 quit:larger=0 0
 set smaller=$$abs($$im(z))/larger/2
 quit:$$re(z)<0 smaller_","_$$withsign(larger,$$im(z))
 quit larger_","_$$withsign(smaller,$$im(z))
cexp(z) ; e to the power of z
 quit $$cmultiply($$exp($$re(z)),$$cos($$im(z))_","_$$sin($$im(z)))
cln(z) ; the natural logarithm
 quit $$ln($$cabs(z))_","_$$angle($$im(z),$$re(z))
clog(z) ; the logarithm to the base ten
 quit $$clogarithm(10,z)
clogarithm(base,z) ; the logarithm to any base
 quit $$cover($$cln(z),$$cln(base))
cpower(z,w) ; z to the power of w
 new count,result
 if $$im(w)'=0!($$re(w)[".") quit $select($$cabs(z)=0&($$re(w)>0):0,1:$$cexp($$cmultiply($$cln(z),w)))
 set result=1,count=$$abs($$re(w))
 for  set:count#2=1 result=$$cmultiply(result,z) set count=count\2 quit:count=0  set z=$$cmultiply(z,z)
 quit $select($$re(w)<0:$$cover(1,result),1:result)
cscale(z,w) ; z times ten to the power of w
 quit $$cmultiply(z,$$cpower(10,w))
croot(n,z) ; the principal n-th root of z
 quit $$cpower(z,$$cover(1,n))
ccbrt(z) ; the principal cube root
 quit $$croot(3,z)
csinh(z) ; the hyperbolic sine
 quit $$sinh($$re(z))*$$cos($$im(z))_","_($$cosh($$re(z))*$$sin($$im(z)))
ccosh(z) ; the hyperbolic cosine
 quit $$cosh($$re(z))*$$cos($$im(z))_","_($$sinh($$re(z))*$$sin($$im(z)))
ctanh(z) ; the hyperbolic tangent
 quit:$$abs($$re(z))>45 $$signum($$re(z))
 quit $$cover($$csinh(z),$$ccosh(z))
csin(z) ; the sine
 quit $$overi($$csinh($$timesi(z)))
ccos(z) ; the cosine
 quit $$ccosh($$timesi(z))
ctan(z) ; the tangent
 quit $$overi($$ctanh($$timesi(z)))
casin(z) ; the inverse sine, by Kahan's formula
 new down,up
 set down=$$csqrt($$csubtract(1,z)),up=$$csqrt($$cadd(z,1))
 quit $$angle($$re(z),$$re($$cmultiply(down,up)))_","_$$asinh($$im($$cmultiply($$conjugate(down),up)))
cacos(z) ; the inverse cosine
 quit $$angle($$re($$csqrt($$csubtract(1,z))),$$re($$csqrt($$cadd(z,1))))*2_","_-$$im($$casin(z))
casinh(z) ; the inverse hyperbolic sine
 quit $$overi($$casin($$timesi(z)))
cacosh(z) ; the inverse hyperbolic cosine
 new down,up
 set down=$$csqrt($$csubtract(z,1)),up=$$csqrt($$cadd(z,1))
 quit $$asinh($$re($$cmultiply($$conjugate(down),up)))_","_($$angle($$im(down),$$re(up))*2)
catanh(z) ; the inverse hyperbolic tangent
 new x,y
 set x=$$re(z),y=$$im(z)
 if x>0 quit $$cnegate($$catanh($$cnegate(z)))
 quit $$lnplus($$over(x*4,1-x*(1-x)+(y*y)))/4_","_($$angle(y*2,1-x*(1+x)-(y*y))/2)
catan(z) ; the inverse tangent
 quit $$overi($$catanh($$timesi(z)))
cacot(z) ; the inverse tangent of 1/z
 quit $select($$cabs(z)=0:$$acot(0),1:$$catan($$cover(1,z)))
cgd(z) ; the Gudermannian
 quit $$catan($$csinh(z))
cagd(z) ; the inverse of the Gudermannian
 quit $$catanh($$csin(z))
cnormal(z) ; the standard normal density
 quit $$cmultiply($$cexp($$cmultiply($$cmultiply(z,z),-.5)),.398942280401432678)
realof(z) ; the real part of a number that must have no other
 quit $select($$im(z)=0:$$re(z),1:$$invalid())
normalized(z) ; z, in the one form that equal numbers share
 quit $$re(z)_","_$$im(z)
readcomplex(text) ; the COMPLEX value that a text spells
 new at
 set text=$translate($$stripped(text),"ie#","IEE")
 quit:$extract(text,$length(text)-1,$length(text))'="&I" $$readreal(text)
 for at=$length(text):-1:1 if "+-"[$extract(text,at),$extract(text,at-1)'="E" quit
 quit $select(at=1:0,1:$$readreal($extract(text,1,at-1)))_","_$$readreal($extract(text,at,$length(text)-2))
cinvert(inverse,matrices) ; the inverse of each square matrix A+Bi, from that of the real one A,-B;B,A
 new at,base,i,j,n,rank,wide,work
 set inverse=matrices,rank=$$rank(matrices),n=$$extent(matrices,rank),wide=n*2_","_(n*2)
 if rank<2!(n'=$$extent(matrices,rank-1)) do signal("ERR") quit
 if n>0 for base=0:n*n:$$size(matrices)-1 do
 . for i=0:1:n-1 for j=1:1:n set at=i*n*2+j do
 . . set (wide(at),wide(n*n*2+n+at))=$$re(matrices(i*n+j+base))
 . . set wide(n*n*2+at)=$$im(matrices(i*n+j+base)),wide(n+at)=-wide(n*n*2+at)
 . do invert(.work,.wide)
 . for i=0:1:n-1 for j=1:1:n set inverse(i*n+j+base)=work(i*n*2+j)_","_work(n+i*n*2+j)
 quit
