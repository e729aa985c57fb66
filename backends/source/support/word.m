word ; USM's integers, strings, fields and stack, for the other dialects.
 ; Plain: its own arithmetic is on integers of at most 18 digits.
 quit
initial set %depth=0,%values=""
 quit
position(text,sought) ; where one text first starts in another, or 0
 quit:text'[sought 0
 quit $find(text,sought)-$length(sought)
wrap(n) ; an integer, wrapped to 32 bits
 quit n+2147483648#4294967296-2147483648
times(a,b) ; the product, wrapped to 32 bits
 quit $$wrap(b-(b#65536)\65536*a#65536*65536+(b#65536*a))
leading(text) ; the 32-bit integer that a text begins with, or 0
 new at,n
 set n=0,at=$extract(text,1)="-"!($extract(text,1)="+")+1
 for  quit:at>$length(text)  quit:"0123456789"'[$extract(text,at)  set n=n*10+$extract(text,at)#4294967296,at=at+1
 quit $$wrap($select($extract(text,1)="-":-n,1:n))
bitand(a,b) ; the bits that are set in both
 new bit,both
 set a=a#4294967296,b=b#4294967296,bit=1,both=0
 for  quit:a=0!(b=0)  set both=a#2*(b#2)*bit+both,a=a\2,b=b\2,bit=bit*2
 quit $$wrap(both)
bitor(a,b) ; the bits that are set in either
 quit a+b-$$bitand(a,b)
bitxor(a,b) ; the bits that are set in just one
 quit a+b-($$bitand(a,b)*2)
get(text,at,count) ; so many characters from a position
 quit $extract(text,at,at+count-1)
delete(text,at,count) ; the text without so many characters from a position
 quit:count<1 text
 quit $extract(text,1,at-1)_$extract(text,at+count,$length(text))
insert(text,at,count) ; the text with so many spaces before a position
 quit $extract(text,1,at-1)_$justify("",count)_$extract(text,at,$length(text))
put(text,at,part) ; the text, overwritten from a position
 if at<1 set at=1
 quit $extract(text,1,at-1)_$justify("",at-1-$length(text))_part_$extract(text,at+$length(part),$length(text))
field(record,n) ; a field, or for number 0 how many there are
 if n<0 do fail("negative field number")
 quit:n=0 $length(record,"|")
 quit $piece(record,"|",n)
boxedfield(record,n) ; the same, with a string marked as one
 quit $select(n=0:"",1:"$")_$$field(record,n)
resize(list,separator,count) ; a list, cut or extended to so many items
 if count<0 do fail("negative count")
 quit $piece(list,separator,1,count)_$$repeat(separator,count-$length(list,separator))
putfield(record,n,value) ; a record with a field replaced, or for number 0 resized
 if n<0 do fail("negative field number")
 quit:n=0 $$resize(record,"|",$$leading(value))
 quit $$setpiece(record,"|",n,n,value)
 ;
 ; A value that may be a number or a string, and is compared as one, has "$" before a string.
unbox(value) ; a value without its mark
 quit:$extract(value,1)="$" $extract(value,2,$length(value))
 quit value
before(a,b) ; whether text a sorts before text b
 quit b]a
precedes(a,b) ; whether a is less: by value for two numbers, otherwise as text
 quit:$extract(a,1)="$"!($extract(b,1)="$") $$unbox(b)]$$unbox(a)
 quit a<b
succeeds(a,b) ; whether a is greater
 quit $$precedes(b,a)
stringor(value,name) ; the value if it is a string, otherwise the name
 quit:$extract(value,1)="$" $$unbox(value)
 quit name
push(value) ; puts a value on the stack
 if %depth=1000000 do fail("stack overflow")
 set %depth=%depth+1,%stack(%depth)=value
 quit
pop() ; takes the top value off the stack
 if %depth=0 do fail("stack underflow")
 set %depth=%depth-1
 quit %stack(%depth+1)
depth() ; how many values the stack holds
 quit %depth
clear ; empties the stack
 set %depth=0
 quit
 ;
 ; Without arrays the stack is a text, in which each value is followed by its length.
pushtext(value) ; puts a value on the stack
 if %depth=1000000 do fail("stack overflow")
 set %depth=%depth+1,%values=%values_value_($length(value)+100000000)
 quit
poptext() ; takes the top value off the stack
 new end,start,value
 if %depth=0 do fail("stack underflow")
 set end=$length(%values)-9,start=end-$extract(%values,end+2,end+9)
 set value=$extract(%values,start+1,end),%values=$extract(%values,1,start),%depth=%depth-1
 quit value
cleartext ; empties the stack
 set %depth=0,%values=""
 quit
