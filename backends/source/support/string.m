string ; EXALT's strings and its INPUT. Each character is taken to be one byte.
 ; Plain: its own arithmetic is on integers of at most nine digits, and # on none below zero.
 quit
initial set %words="",%first=1,%last=0
 quit
bounded(n) ; an INTEGER as a position or a count, held to eight digits
 quit:$length(n)<9 $$small(n)
 quit $select($extract(n)="-":-99999999,1:99999999)
pad(text,length) ; the text, cut or padded with blanks to a length
 set length=$$small(length)
 quit $extract(text,1,length)_$$repeat(" ",length-$length(text))
trimmed(text) ; the text without its trailing blanks
 new last
 set last=$length(text)
 for  quit:$extract(text,last)'=" "  set last=last-1
 quit $extract(text,1,last)
textmax(a,b) ; the later of two texts
 quit $select(b]a:b,1:a)
textmin(a,b) ; the earlier of two texts
 quit $select(a]b:b,1:a)
character(code) ; the character with this code
 set code=$$bounded(code)
 quit:code<0!(code>1114111) $$invalid()
 if code>127 do fail("a translation has only the characters of ASCII")
 quit $char(code)
code(text) ; the code of the first character
 quit:text="" $$invalid()
 quit $ascii(text)
held(n,least,most) ; an INTEGER, held between two bounds
 set n=$$bounded(n)
 quit $select(n>most:$$small(most),n<least:$$small(least),1:n)
span(text,at,count) ; sets first and last to the ends of so many characters, which the text must have
 set %first=$$bounded(at),%last=%first+$$bounded(count)-1
 if %first<1!(%last+1<%first)!(%last>$length(text)) do signal("ERR")
 quit
range(text,first,last) ; the same from one position to another, where 0 is the last and -1 the one before
 set first=$$bounded(first),last=$$bounded(last)
 if first<1 set first=first+$length(text)
 if last<1 set last=last+$length(text)
 do span(text,first,$select(last<first:0,1:last-first+1))
 quit
between(text,first,last) ; the characters from one position to another
 do range(text,first,last)
 quit $extract(text,%first,%last)
middle(text,at,count) ; so many characters from a position
 do span(text,at,count)
 quit $extract(text,%first,%last)
spliced(text,value) ; the text with a value in place of the characters from first to last
 quit $extract(text,1,%first-1)_value_$extract(text,%last+1,$length(text))
splicebetween(text,first,last,value) ; the text with a value in place of those from one position to another
 do range(text,first,last)
 quit $$spliced(text,value)
splicemiddle(text,at,count,value) ; the text with a value in place of so many characters
 do span(text,at,count)
 quit $$spliced(text,value)
putbetween(text,first,last,value) ; the text with a value, cut or padded, over those from one position to another
 quit $$splicebetween(text,first,last,$$pad(value,$length($$between(text,first,last))))
putmiddle(text,at,count,value) ; the text with a value, cut or padded, over so many characters
 quit $$splicemiddle(text,at,count,$$pad(value,$length($$middle(text,at,count))))
replacefirst(text,old,new) ; the text with the first of a part replaced
 new at
 quit:old="" $$invalid()
 set at=$$position(text,old)
 quit:at=0 text
 quit $extract(text,1,at-1)_new_$extract(text,at+$length(old),$length(text))
replaceall(text,old,new) ; the text with every one of a part replaced
 new at,result
 quit:old="" $$invalid()
 set result=""
 for  set at=$$position(text,old) quit:at=0  set result=result_$extract(text,1,at-1)_new,text=$extract(text,at+$length(old),$length(text))
 quit result_text
tlate(text,from,to) ; the text with each character of one list changed to that of another
 quit:$length(from)'=$length(to) $$invalid()
 quit $translate(text,from,to)
table(from,to) ; a table of characters, followed by their counterparts
 quit:$length(from)'=$length(to) $$invalid()
 quit from_to
bytable(text,table) ; the text with its characters changed as a table says
 quit $$tlate(text,$extract(table,1,$length(table)\2),$extract(table,$length(table)\2+1,$length(table)))
earliest(text,first,last,end,sought) ; where a part first starts between two positions and ends by a third, or 0
 new at
 set first=$$held(first,1,$length(text)+1),end=$$held(end,0,$length(text))
 set at=$$position($extract(text,first,end),sought)
 quit:at=0!(first-1>end)!(at+first-1>$$bounded(last)) 0
 quit at+first-1
nextword() ; reads on to the start of a word of the input, and tells whether there is one
 new line
 for  do  quit:%words'=""!(line="")
 . set line="+"
 . if %words="" set line=$$readline(),%words=$translate($extract(line,2,$length(line)),$char(9,13,26),"   ")
 . for  quit:%words=""!(" ,"'[$extract(%words))  set %words=$extract(%words,2,$length(%words))
 quit %words'=""
input() ; the next word of the input, or what stands between the next quotes
 new at,quote,word
 quit:'$$nextword() $$invalid()
 set quote=$extract(%words),word=""
 if quote'="'",quote'="""" set word=$piece($piece(%words," "),","),%words=$extract(%words,$length(word)+1,$length(%words)) quit word
 for  set at=$$find(%words,quote,2) quit:at=0  do  quit:$extract(%words)'=quote  set word=word_quote
 . set word=word_$extract(%words,2,at-2),%words=$extract(%words,at,$length(%words))
 quit $select(at=0:$$invalid(),1:word)
isdigits(text) ; whether a text is one or more digits, with or without a sign
 if $extract(text)="-"!($extract(text)="+") set text=$extract(text,2,$length(text))
 quit text'=""&($translate(text,"0123456789","")="")
stripped(text) ; the text without blanks at either end
 for  quit:$extract(text)'=" "  set text=$extract(text,2,$length(text))
 quit $$trimmed(text)
readlogical(text) ; the LOGICAL value that a text spells
 set text=$translate($$stripped(text),"tf","TF")
 quit $select(text="_T"!(text="T"):1,text="_F"!(text="F"):0,1:$$invalid())
