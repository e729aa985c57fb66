power ; M's powers with fractional exponents, which are those of IEEE doubles.
 ; Plain: its own arithmetic is on integers of at most nine digits, and # on none below zero.
 ;
 ; A value here is digits with 36 decimal places. A double is one from 1 to 2, times 2 to a power.
 quit
initial set %binary=0
 quit
fixedone() ; the value 1
 quit $$shift("1",36)
fixedtimes(a,b) ; the product of two values
 quit $$shift($$product(a,b),-36)
mantissa(a) ; the 53 bits of the double nearest to a value from 1 to 2, as an integer
 quit $$shift($$combine($$product(a,"4503599627370496"),$$shift("5",35),1),-36)
twofold(digits,count) ; digits times 2 to a power, without the fraction
 for  quit:count<1  set digits=$$scaled(digits,2),count=count-1
 for  quit:count>-1  set digits=$$shift($$scaled(digits,5),-1),count=count+1
 quit digits
todouble(x) ; the double nearest to the size of a number that is not zero; its power goes to binary
 new digits
 do scan(x)
 set digits=$$shift(%digits,%scale+90),%binary=0
 for  quit:$length(digits)>90  set digits=$$twofold(digits,1),%binary=%binary-1
 for  quit:$$exceeds($$shift("2",90),digits)  set digits=$$twofold(digits,-1),%binary=%binary+1
 quit $$ratio($$shift($$mantissa($$shift(digits,-54)),36),"4503599627370496")
fixedlog(a) ; the natural logarithm of a value from 1 to 2
 new i,square,sum,term
 set term=$$ratio($$shift($$combine(a,$$fixedone(),-1),36),$$combine(a,$$fixedone(),1))
 set square=$$fixedtimes(term,term),sum="",i=1
 for  quit:term=""  set sum=$$combine(sum,$$ratio(term,i),1),term=$$fixedtimes(term,square),i=i+2
 quit $$scaled(sum,2)
fixedexp(a) ; e to the power of a value below 1
 new i,sum,term
 set term=$$fixedone(),sum="",i=1
 for  quit:term=""  set sum=$$combine(sum,term,1),term=$$ratio($$fixedtimes(term,a),i),i=i+1
 quit sum
fractional(a,b) ; a to a power that is not a small integer
 new inverse,log,logtwo,minus,twos
 if a="0" quit $$divide(0,'$$less(b,0))
 if $$less(a,0),b["." do fail("a fractional power of a negative number")
 set minus=$$less(a,0)&($length(b)<20)&($$modulo(b,2)="1"),logtwo="693147180559945309417232121458176568"
 set log=$$ratio($$shift($$fixedlog($$todouble(a)),36),logtwo),inverse=%binary<0
 if inverse set log=$$combine($$shift(-%binary,36),log,-1)
 if %binary>0 set log=$$combine($$shift(%binary,36),log,1)
 set log=$$fixedtimes(log,$$todouble(b)),log=$$twofold(log,%binary),inverse=inverse'=$$less(b,0)
 set twos=$select($length(log)>39:999,1:+$$shift(log,-36)),log=$$trim($extract(log,$length(log)-35,$length(log)))
 if inverse set twos=-twos-1,log=$$combine($$fixedone(),log,-1)
 quit $$fromdouble(minus,$$mantissa($$fixedexp($$fixedtimes(log,logtwo))),twos-52)
rescale(mantissa,factor) ; the product of two mantissas, rounded to even in 53 bits; it adds to binary
 new rest,unit,whole
 set whole=$$product(mantissa,factor),unit="1"
 for  quit:$$exceeds($$product(unit,"9007199254740992"),whole)  set unit=$$scaled(unit,2),%binary=%binary+1
 set mantissa=$$ratio(whole,unit),rest=$$scaled($$combine(whole,$$product(mantissa,unit),-1),2)
 quit $$combine(mantissa,$select(rest=unit:$extract(mantissa,$length(mantissa))#2,1:$$exceeds(rest,unit)),1)
doubleplaces(mantissa) ; how many digits a double has before its point, or minus its zeros after it
 quit $length($$twofold($$shift(mantissa,70),%binary))-70
fromdouble(minus,mantissa,twos) ; a double as a number, after scaling it by the steps that M takes
 new digits,error,scale,whole
 if twos>110 do fail("numeric overflow")
 quit:twos<-200 0
 set %binary=twos,scale=0
 for  quit:$$doubleplaces(mantissa)<17  set mantissa=$$rescale(mantissa,"5902958103587057"),%binary=%binary-69,scale=scale+5
 for  quit:$$doubleplaces(mantissa)<10  set mantissa=$$rescale(mantissa,"7205759403792794"),%binary=%binary-56,scale=scale+1
 for  quit:$$doubleplaces(mantissa)>1  set mantissa=$$rescale(mantissa,100000),scale=scale-5
 for  quit:$$doubleplaces(mantissa)>8  set mantissa=$$rescale(mantissa,10),scale=scale-1
 set digits=$$twofold($$shift(mantissa,36),%binary),whole=$$shift($$shift($$combine(digits,$$shift("5",35),1),-36),36)
 set error=$select($$exceeds(whole,digits):$$combine(whole,digits,-1),1:$$combine(digits,whole,-1))
 if '$$exceeds($$product(error,"4503599627370496"),digits) set digits=whole
 quit $$compose(minus,digits,scale-36)
