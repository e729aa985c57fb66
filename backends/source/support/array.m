array ; EXALT's arrays. One's own value is its shape, as in "2,3", or "" for a single element; its
 ; nodes 1, 2, ... are the elements, the last subscript varying fastest.
 ; Plain: its own arithmetic is on integers of at most nine digits, and # on none below zero.
 quit
within(n,most) ; a subscript, which must be from 1 to the most
 if $length(n)<9,$$small(n)>0,$$small(n)'>$$small(most) quit $$small(n)
 quit $$invalid()
rank(shape) ; how many dimensions a shape has
 quit $select(shape="":0,1:$length(shape,","))
extent(shape,axis) ; the length of one dimension
 quit $$small($piece(shape,",",$$small(axis)))
stride(shape,axis) ; how far apart neighbours along one dimension are
 new size
 set size=1
 for  set axis=$$small(axis)+1 quit:axis>$$rank(shape)  set size=size*$$extent(shape,axis)
 quit size
size(shape) ; how many elements a shape has
 quit $$stride(shape,0)
axis(shape,n) ; a dimension's number, which the shape must have
 quit $$within(n,$$rank(shape))
lane(number,at,length,stride) ; which element is at a place in one of the lines along a dimension
 set number=$$small(number)-1,stride=$$small(stride)
 quit number\stride*$$small(length)+$$small(at)-1*stride+(number#stride)+1
same(shape,other) ; a shape, which must be the same as another
 if shape'=other do signal("ERR")
 quit shape
ranked(shape,rank) ; a shape, which must have so many dimensions
 if $$rank(shape)'=rank do signal("ERR")
 quit shape
crossed(shape,other) ; the dimensions of both
 quit shape_$select(shape=""!(other=""):"",1:",")_other
resized(shape,axis,length) ; a shape with another length for one dimension, or for "" without it
 set axis=$$small(axis)
 quit $$crossed($$crossed($piece(shape,",",1,axis-1),length),$piece(shape,",",axis+1,$$rank(shape)))
possible(shape) ; a shape, if an array can have it
 new axis,length,size
 set size=1
 for axis=1:1:$$rank(shape) do  quit:size<0
 . set length=$$bounded($piece(shape,",",axis))
 . set size=$select(length<0:-1,length=0:0,size>(99999998\length):-1,1:size*length)
 quit $select(size<0:$$invalid(),1:shape)
addrow(a,row) ; one more row, for an array that starts with the shape 0
 new i,rows,size
 set rows=$$extent(a,1),size=$$size(row)
 if rows>0,a'=$$crossed(rows,row) do signal("ERR") quit
 set a=$$crossed(rows+1,row)
 for i=1:1:size set a(rows*size+i)=row(i)
 quit
showvector(a) ; a vector as EXALT prints it
 new i,text
 set text=""
 for i=1:1:$$small(a) set text=text_$select(i>1:" ",1:"")_a(i)
 quit text
show(a) ; an array as EXALT prints it: a line for each row, and a blank line between planes
 new i,plane,rank,row,text
 set rank=$$rank(a),row=$$extent(a,rank),plane=row*$$extent(a,rank-1),text=""
 for i=1:1:$$size(a) do
 . if i>1 set text=text_$select(i-1#row>0:" ",i-1#plane>0:$char(10),1:$char(10,10))
 . set text=text_a(i)
 quit text
origin(places,shape,count) ; starts a selection of elements, by so many subscripts
 set places=$$ranked(shape,count),places="",places(1)=1
 quit
pick(places,length,subscripts) ; takes the selection on by one dimension
 new base,count,i,j
 set count=$$size(subscripts),length=$$small(length)
 for j=1:1:count set i=$$within(subscripts(j),length)
 for i=$$size(places):-1:1 do
 . set base=$$small(places(i))-1*length
 . for j=1:1:count set places(i-1*count+j)=base+$$within(subscripts(j),length)
 set places=$$crossed(places,subscripts)
 quit
pickone(places,length,subscript) ; the same, with one subscript, which adds no dimension
 new subscripts
 set subscripts="",subscripts(1)=subscript
 do pick(.places,length,.subscripts)
 quit
pickall(places,length) ; the same, with every subscript
 new i,subscripts
 set subscripts=length
 for i=1:1:$$small(length) set subscripts(i)=i
 do pick(.places,length,.subscripts)
 quit
dimensions(result,shape) ; a shape as a vector
 new axis
 set result=$$rank(shape)
 for axis=1:1:$$rank(shape) set result(axis)=$$extent(shape,axis)
 quit
extents(shape) ; the sum of a shape's dimensions
 new axis,sum
 set sum=0
 for axis=1:1:$$rank(shape) set sum=sum+$$extent(shape,axis)
 quit sum
listed(a) ; an array's elements, with commas between them
 new i,list
 set list=""
 for i=1:1:$$size(a) set list=$$crossed(list,a(i))
 quit list
reshape(result,shape,a) ; a's elements, or its only one everywhere, in another shape
 new i,size
 set result=$$possible($$listed(.shape)),size=$$size(a)
 if size'=1,size'=$$size(result) do signal("ERR") quit
 for i=1:1:$$size(result) set result(i)=a(i-1#size+1)
 quit
ravel(result,a) ; the elements as a vector
 new i
 set result=$$size(a)
 for i=1:1:$$size(a) set result(i)=a(i)
 quit
along(shape,n) ; the n-th dimension, or for "" the last
 quit $select(n="":$$rank(shape),1:$$axis(shape,n))
copyline(result,a,axis,from,to,step) ; copies a's lines along a dimension, by a step, into result's
 new at,length,line,room,stride
 set length=$$extent(a,axis),room=$$extent(result,axis),stride=$$stride(a,axis)
 quit:length=0!(room=0)
 for line=1:1:$$size(a)\length for at=0:1:$select(length<room:length,1:room)-1 do
 . set result($$lane(line,$$small(to)+at,room,stride))=a($$lane(line,at*$$small(step)+$$small(from)-1+length#length+1,length,stride))
 quit
reversed(result,a,n) ; a, reversed along a dimension
 set result=a,n=$$along(a,n)
 do copyline(.result,.a,n,$$extent(a,n),1,-1)
 quit
rotated(result,places,a,n) ; a, with its elements moved on round a dimension: all alike, or line by line
 new at,by,length,line,stride
 set result=a,n=$$along(a,n),length=$$extent(a,n),stride=$$stride(a,n)
 if places'="",places'=$$resized(a,n,"")!($$rank(a)=1) do signal("ERR") quit
 if length>0 for line=1:1:$$size(a)\length do
 . set by=$$small($$mod(places($select(places="":1,1:line)),length))
 . for at=1:1:length set result($$lane(line,at-1+by#length+1,length,stride))=a($$lane(line,at,length,stride))
 quit
section(result,a,first,last,n) ; part of a dimension, where 0 is its end; without a last, it is dropped
 new drops,length
 set n=$$axis(a,n),length=$$extent(a,n),drops=last="",first=$$bounded(first)
 set last=$select(drops:first,1:$$bounded(last))
 if first<1 set first=first+length
 if last<1 set last=last+length
 set result=$$resized(a,n,$select(last<first:0,1:$$within(last,length)-$$within(first,length)+1))
 do copyline(.result,.a,n,$select(first<1:1,1:first),1,1)
 if drops set result=$$resized(a,n,"")
 quit
joined(result,a,b,n) ; a and then b, along a dimension
 set n=$$along(a,n),result=$$resized(a,n,$$extent(a,n)+$$extent(b,n))
 if $$rank(a)'=$$rank(b)!($$resized(a,n,0)'=$$resized(b,n,0)) do signal("ERR") quit
 do copyline(.result,.a,n,1,1,1),copyline(.result,.b,n,1,$$extent(a,n)+1,1)
 quit
compress(result,mask,a) ; the elements, or for a vector mask the columns, where the mask holds
 new count,i,kept,size
 set size=$$size(mask),count=0,kept=0
 if mask'="",a'="",mask'=a,mask'=$$extent(a,$$rank(a)) do signal("ERR") quit
 for i=1:1:$$size($select(a="":mask,1:a)) if mask(i-1#size+1)=1 set count=count+1,result(count)=a($select(a="":1,1:i))
 set result=count
 quit:$$rank(mask)>1!($$rank(a)<2)
 for i=1:1:$$extent(a,$$rank(a)) set kept=kept+(mask(i-1#size+1)=1)
 set result=$$resized(a,$$rank(a),kept)
 quit
expand(result,mask,a,empty) ; a's elements, or its columns, where the mask holds, and empty ones elsewhere
 new count,i,size,taken
 set size=$$size(mask),count=0,taken=0,result=$select(mask="":1,1:mask)
 for i=1:1:size set count=count+(mask(i)=1)
 if $$rank(mask)<2,$$rank(a)>1 set result=$$resized(a,$$rank(a),size)
 if a'="",count'=$$extent(a,$$rank(a))!($$rank(mask)>1&($$rank(a)>1)) do signal("ERR") quit
 for i=1:1:$$size(result) do
 . set result(i)=empty
 . if mask(i-1#size+1)=1 set taken=taken+1,result(i)=a($select(a="":1,1:taken))
 quit
moved(result,places,a) ; a, with each dimension moved to the place that a list gives for it
 new axis,i,rest,to
 set result=a
 for axis=1:1:$$rank(a) set result=$$resized(result,$$extent(places,axis),$$extent(a,axis))
 for i=1:1:$$size(a) do
 . set rest=i-1,to=1
 . for axis=$$rank(a):-1:1 set to=rest#$$extent(a,axis)*$$stride(result,$$extent(places,axis))+to,rest=rest\$$extent(a,axis)
 . set result(to)=a(i)
 quit
permuted(result,order,a) ; the same; a short order applies to the last dimensions
 new axis,kept,place,places
 set kept=$$rank(a)-$$size(order),places=""
 if kept<0 do signal("ERR") quit
 for axis=1:1:$$rank(a) do
 . set place=$select(axis>kept:$$within(order(axis-kept),$$size(order))+kept,1:axis)
 . if ","_places_","[(","_place_",") do signal("ERR")
 . set places=$$crossed(places,place)
 if %condition="" do moved(.result,places,.a)
 quit
transposed(result,a) ; a, with its dimensions in reverse order
 new axis,places
 set places=""
 for axis=1:1:$$rank(a) set places=$$crossed(axis,places)
 do moved(.result,places,.a)
 quit
swapped(result,a) ; a, with its last two dimensions exchanged
 new order
 set order=2,order(1)=2,order(2)=1
 if $$rank(a)<2 set order=0
 do permuted(.result,.order,.a)
 quit
characters(result,a) ; the characters of each string, padded to one length
 new at,i,length
 set length=0
 for i=1:1:$$size(a) if $length(a(i))>length set length=$length(a(i))
 set result=$$crossed(a,length)
 for i=1:1:$$size(a) for at=1:1:length set result(i-1*length+at)=$extract($$pad(a(i),length),at)
 quit
indexof(a,value) ; where a value first is among the elements, or 0
 new i,found
 set found=0
 for i=1:1:$$size(a) if a(i)=value set found=i quit
 quit found
firstrun(a,first,last,end,run) ; where a run first starts between two positions and ends by a third, or 0
 new at,found,i
 set found=0,first=$$held(first,1,$$size(a)+1),end=$$held(end,0,$$size(a))
 for at=first:1:$$held(last,0,end-$$size(run)+1) do  quit:found>0
 . set found=at
 . for i=1:1:$$size(run) if a(at+i-1)'=run(i) set found=0
 quit found
outermost(shape,dropped) ; a shape without its last dimensions
 quit $piece(shape,",",1,$$rank(shape)-dropped)
stacked(a,b,dropped) ; the leading dimensions of two operands, which agree unless one has none
 set a=$$outermost(a,dropped),b=$$outermost(b,dropped)
 quit $select(a="":b,b="":a,1:$$same(a,b))
convolved(a,b) ; the shape of a product of polynomials
 new m,n
 set m=$$extent(a,$$rank(a)),n=$$extent(b,$$rank(b))
 quit:m=0!(n=0) $$invalid()
 quit $$crossed($$stacked(a,b,1),m+n-1)
multiplied(a,b) ; the shape of the products of two stacks of matrices
 quit $$crossed($$crossed($$stacked(a,b,2),$piece(a,",",$$rank(a)-1)),$select($$rank(b)>1:$$extent(b,$$rank(b)),1:""))
radixplace(radices,digits,at) ; which radix goes with a digit; the first digit needs none
 set at=$$small(at)+$select(at=1:1,1:0)+$$small(radices)-$$small(digits)
 quit $$within($select(digits=1:1,1:at),radices)
digits(result,radices,a) ; each INTEGER's digits in a mixed radix; the first takes all that is left
 new at,count,i,rest
 set count=$$size(radices),result=$$crossed(a,count)
 if count>0 for i=1:1:$$size(a) do
 . set rest=a(i)
 . for at=count:-1:2 do
 . . if radices(at)=0 set result(i-1*count+at)=rest,rest=0 quit
 . . set result(i-1*count+at)=$$mod(rest,radices(at)),rest=$$minus($$div(rest,radices(at)),$$rem(rest,radices(at))'=result(i-1*count+at))
 . set result(i-1*count+1)=rest
 quit
unify(a) ; makes every element a REAL, if any is
 new found,i
 set found=0
 for i=1:1:$$size(a) if a(i)["R" set found=1
 if found for i=1:1:$$size(a) if a(i)'["R" set a(i)=a(i)_"R"
 quit
