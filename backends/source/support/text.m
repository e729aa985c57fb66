text ; M's string functions and patterns, for dialects that can only cut, join and search.
 ; Plain: its own arithmetic is on integers of at most nine digits, and # on none below zero.
 quit
repeat(text,count) ; the text, so many times
 new result
 set result=""
 for  quit:count<1  set:count#2=1 result=result_text set count=count\2 set:count>0 text=text_text
 quit result
find(text,sought,start) ; the position after the first match from a start on, or 0
 new at
 if start<1 set start=1
 quit:sought="" start
 set at=$$position($extract(text,start,$length(text)),sought)
 quit:at=0 0
 quit start+at+$length(sought)-1
pieces(text,delimiter) ; how many pieces the text has
 new at,count
 quit:delimiter="" 0
 set count=0,at=1
 for  quit:at=0  set count=count+1,at=$$find(text,delimiter,at)
 quit count
skip(text,delimiter,at,count) ; the position after so many more delimiters, or 0
 for  quit:count<1!(at=0)  set at=$$find(text,delimiter,at),count=count-1
 quit at
piece(text,delimiter,first,last) ; pieces first to last of the text
 new start,stop
 if first<1 set first=1
 quit:last<first!(delimiter="") ""
 set start=$$skip(text,delimiter,1,first-1)
 quit:start=0 ""
 set stop=$$skip(text,delimiter,start,last-first+1)
 quit:stop=0 $extract(text,start,$length(text))
 quit $extract(text,start,stop-$length(delimiter)-1)
setpiece(text,delimiter,first,last,value) ; the text with pieces first to last replaced
 new start,stop
 quit:delimiter="" $select(first>1:text_value,1:value)
 if first<1 set first=1
 set text=text_$$repeat(delimiter,first-$$pieces(text,delimiter))
 set start=$$skip(text,delimiter,1,first-1),stop=$$skip(text,delimiter,start,last-first+1)
 quit:stop=0 $extract(text,1,start-1)_value
 quit $extract(text,1,start-1)_value_$extract(text,stop-$length(delimiter),$length(text))
setextract(text,first,last,value) ; the text with characters first to last replaced
 quit $extract(text,1,first-1)_$$repeat(" ",first-1-$length(text))_value_$extract(text,last+1,$length(text))
translate(text,from,to) ; the text with each character of one list changed to that of another
 new at,c,i,result
 set result=""
 for i=1:1:$length(text) do
 . set c=$extract(text,i),at=$$position(from,c)
 . if at>0 set c=$extract(to,at)
 . set result=result_c
 quit result
reverse(text) ; the text backwards
 new i,result
 set result=""
 for i=$length(text):-1:1 set result=result_$extract(text,i)
 quit result
justify(text,width) ; the text, padded on the left to a width
 quit $$repeat(" ",width-$length(text))_text
ascii(text,at) ; the code of a character, or -1
 quit:at<1!(at>$length(text)) -1
 quit $$position($$alphabet(),$extract(text,at))
char(code) ; the character with this code
 if code=0 do fail("strings cannot hold the character 0 in this dialect")
 quit $extract($$alphabet(),code)
alphabet() ; the characters from 1 to 255
 quit $char(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31)_" !""#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_`abcdefghijklmnopqrstuvwxyz{|}~"_$char(127,128,129,130,131,132,133,134,135,136,137,138,139,140,141,142,143,144,145,146,147,148,149,150,151,152,153,154,155,156,157,158,159,160,161,162,163,164,165,166,167,168,169)_$char(170,171,172,173,174,175,176,177,178,179,180,181,182,183,184,185,186,187,188,189,190,191,192,193,194,195,196,197,198,199,200,201,202,203,204,205,206,207,208,209,210,211,212)_$char(213,214,215,216,217,218,219,220,221,222,223,224,225,226,227,228,229,230,231,232,233,234,235,236,237,238,239,240,241,242,243,244,245,246,247,248,249,250,251,252,253,254,255)
sortsafter(a,b) ; whether a comes after b in the order of subscripts
 quit $$key(a)]$$key(b)
 ;
 ; A match keeps one mark for each position of the text, and one for its end: "1" where the
 ; part of the pattern that has been read could have ended. A most of -1 is no limit.
opening(text) ; the marks before any of a pattern is read
 quit "1"_$$repeat("0",$length(text))
matched(marks) ; whether a match reached the end of the text
 quit $extract(marks,$length(marks))="1"
either(a,b) ; the marks of both
 new i,marks
 set marks=""
 for i=1:1:$length(a) set marks=marks_$select($extract(a,i)="1":"1",1:$extract(b,i))
 quit marks
inclass(c,classes) ; whether a character is in one of these classes
 quit:classes["E" 1
 quit:"0123456789"[c classes["N"
 quit:"ABCDEFGHIJKLMNOPQRSTUVWXYZ"[c classes["U"!(classes["A")
 quit:"abcdefghijklmnopqrstuvwxyz"[c classes["L"!(classes["A")
 quit:c]$char(31)&(c']"~") classes["P"
 set c=$ascii(c)
 quit:c<32!(c>126&(c<160))!(c=255) classes["C"
 quit:c>191&(c<222)&(c'=208) classes["U"!(classes["A")
 quit:c>222&(c<254)&(c'=240)!(c=170)!(c=186) classes["L"!(classes["A")
 quit classes["P"
classes(marks,text,fewest,most,codes) ; the marks after a run of characters of these classes
 new i,latest,result,start
 set result="",latest=0,start=1
 for i=1:1:$length(marks) do
 . if i>1,'$$inclass($extract(text,i-1),codes) set start=i
 . if $extract(marks,i-fewest)="1" set latest=i-fewest
 . set result=result_$select(latest<start:"0",most<0:"1",i-latest>most:"0",1:"1")
 quit result
literal(marks,text,sought) ; the marks after exactly this text
 new i,result,size
 set size=$length(sought),result=""
 for i=1:1:$length(marks) set result=result_$select($extract(marks,i-size)'="1":"0",$extract(text,i-size,i-1)=sought:"1",1:"0")
 quit result
