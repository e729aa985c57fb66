integer ; EXALT's conditions, and its 64-bit integers. One of 19 digits is too long to be a number,
 ; so it is taken apart into a sign and digits, of which zero has none.
 quit
initial set %handlers=0,%condition="",%latest="",%missed=0,%high=0,%low=0
 quit
signal(code) ; stops the program, unless a clause is waiting for a condition
 if %handlers=0 do fail(code)
 if %condition="" set %condition=code
 quit
invalid() ; signals ERR, and gives a value to go on with
 do signal("ERR")
 quit 1
isminus(a) ; whether a number is below zero
 quit $extract(a)="-"
unsigned(a) ; a number's text without its sign
 quit $extract(a,$extract(a)="-"+1,$length(a))
figures(a) ; an integer's digits
 quit $select(a=0:"",1:$$unsigned(a))
signed(minus,digits) ; the integer with this sign and these digits, if it fits in 64 bits
 quit:digits="" 0
 if $$exceeds(digits,$select(minus:"9223372036854775808",1:"9223372036854775807")) do signal("FXO") quit 0
 quit $select(minus:"-",1:"")_digits
total(minus,a,less,b) ; the sum of two integers, each a sign and digits
 quit:minus=less $$signed(minus,$$combine(a,b,1))
 quit:$$exceeds(a,b) $$signed(minus,$$combine(a,b,-1))
 quit $$signed(less,$$combine(b,a,-1))
leftover(a,b) ; the remainder of digits a divided by digits b
 quit $$combine(a,$$product($$ratio(a,b),b),-1)
plus(a,b) ; a plus b, in 64 bits
 if $length(a)<18,$length(b)<18 quit a+b
 quit $$total($$isminus(a),$$figures(a),$$isminus(b),$$figures(b))
minus(a,b) ; a minus b, in 64 bits
 if $length(a)<18,$length(b)<18 quit a-b
 quit $$total($$isminus(a),$$figures(a),'$$isminus(b),$$figures(b))
mul(a,b) ; a times b, in 64 bits
 if $length(a)+$length(b)<19 quit a*b
 quit $$signed($$isminus(a)'=$$isminus(b),$$product($$figures(a),$$figures(b)))
div(a,b) ; the integer part of a divided by b
 quit:b=0 $$invalid()
 if $length(a)<19,$length(b)<19 quit a\b
 quit $$signed($$isminus(a)'=$$isminus(b),$$ratio($$figures(a),$$figures(b)))
rem(a,b) ; the remainder of a divided by b, with the sign of a
 quit:b=0 $$invalid()
 if $length(a)<19,$length(b)<19 quit a-(a\b*b)
 quit $$signed($$isminus(a),$$leftover($$figures(a),$$figures(b)))
mod(a,b) ; the remainder of a divided by b, with the sign of b
 set a=$$rem(a,b)
 if a'=0,$$isminus(a)'=$$isminus(b) quit $$plus(a,b)
 quit a
below(a,b) ; whether the integer a is less than b
 if $length(a)<19!($length(b)<19)!(a'=b&($extract(a,1,18)'=$extract(b,1,18))) quit a<b
 quit $select($$isminus(a):$$exceeds(a,b),1:$$exceeds(b,a))
above(a,b) ; whether the integer a is greater than b
 quit $$below(b,a)
opposite(a) ; minus a, in 64 bits
 quit $$minus(0,a)
longabs(a) ; the absolute value of an integer
 quit $select($$isminus(a):$$minus(0,a),1:a)
longmax(a,b) ; the greater of two integers
 quit $select($$below(a,b):b,1:a)
longmin(a,b) ; the lesser of two integers
 quit $select($$below(b,a):b,1:a)
longexcess(a,b) ; by how much a exceeds b, or 0
 quit $select($$below(b,a):$$minus(a,b),1:0)
signum(a) ; -1, 0 or 1, by the sign
 quit $select($$isminus(a):-1,a=0:0,1:1)
positive(a) ; -1 for a number below zero, otherwise 1
 quit $select($$isminus(a):-1,1:1)
nothing(a) ; zero
 quit 0
differ(a,b) ; whether just one of two conditions holds
 quit a'=b
raise(a,b) ; a to the power of b, in 64 bits
 new result
 if $$isminus(b) set a=$$div(1,a),b=$$mod(b,2)+2
 set result=1
 for  quit:b=0  do
 . if $$rem(b,2)=1 set result=$$mul(result,a)
 . set b=$$div(b,2)
 . if b'=0 set a=$$mul(a,a)
 quit result
halve(a) ; sets high and low to the two halves of a's bits, each as a 32-bit integer
 set %low=+$$mod(a,4294967296),%high=$$div(a,4294967296)-($$isminus(a)&(%low'=0))
 if %low>2147483647 set %low=%low-4294967296
 quit
halves(high,low) ; the integer whose bits are those of two 32-bit integers
 quit $$plus($$mul(high,4294967296),$select(low<0:low+4294967296,1:low))
longand(a,b) ; the bits that are set in both
 new high,low
 if $length(a)<9,$length(b)<9 quit $$bitand($$small(a),$$small(b))
 do halve(a)
 set high=%high,low=%low
 do halve(b)
 quit $$halves($$bitand(high,%high),$$bitand(low,%low))
longnot(a) ; every bit inverted
 quit $$minus(-1,a)
longor(a,b) ; the bits that are set in either
 quit $$plus(a,$$longand($$longnot(a),b))
longxor(a,b) ; the bits that are set in just one
 quit $$plus($$longand(a,$$longnot(b)),$$longand($$longnot(a),b))
doubled(digits,times) ; digits times a power of two
 for  quit:times<1  set digits=$$scaled(digits,$select(times>9:1024,1:2)),times=times-$select(times>9:10,1:1)
 quit digits
pattern(a) ; the digits of the unsigned integer that has a's bits
 quit:$$isminus(a) $$combine("18446744073709551616",$$figures(a),-1)
 quit $$figures(a)
lowbits(digits) ; the integer that has the lowest 64 bits of these digits
 set digits=$$leftover(digits,"18446744073709551616")
 quit:$$exceeds(digits,"9223372036854775807") "-"_$$combine("18446744073709551616",digits,-1)
 quit $$signed(0,digits)
shl(places,a) ; a, shifted left
 quit:places<0 $$shr(-places,a)
 quit:places>63 0
 if $length(a)*3+places<52 quit 2**places*a
 quit $$lowbits($$doubled($$pattern(a),places))
shr(places,a) ; a, shifted right with its sign
 new unit
 quit:places<0 $$shl(-places,a)
 quit:places>62 -$$isminus(a)
 set unit=$$raise(2,places)
 quit $$div($$minus(a,$$mod(a,unit)),unit)
rol(places,a) ; a, rotated left
 set a=$$doubled($$pattern(a),$$mod(places,64))
 quit $$lowbits($$combine(a,$$ratio(a,"18446744073709551616"),1))
ror(places,a) ; a, rotated right
 quit $$rol(64-$$mod(places,64),a)
unpack(bits,a) ; each INTEGER's 64 bits, highest first
 new bit,i,rest
 set bits=$$crossed(a,64)
 for i=1:1:$$size(a) set rest=a(i) for bit=0:1:63 set bits(i*64-bit)=$$mod(rest,2),rest=$$shr(1,rest)
 quit
pushbit(a,bit) ; a, with one more bit at its low end
 quit $$plus($$shl(1,a),bit)
