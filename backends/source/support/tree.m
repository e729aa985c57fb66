tree ; Sparse ordered arrays, and variables that may be undefined or shared, held in one string.
 ; Plain: its own arithmetic is on integers of at most nine digits, and # on none below zero.
 ;
 ; The heap is a list of records, sorted as text: $char(1), a node's name, $char(2), its value.
 ; A name is a variable's seven-digit handle, then each subscript's key and $char(3). Keys sort
 ; as subscripts do, so a node's descendants follow it. Handles are given out and taken back last
 ; in, first out. $char(4) escapes these four characters in keys and values.
 quit
initial set %heap=$char(1),%handles=1000000
 quit
escape(text) ; the text without the characters that the heap uses
 new at,i,result
 if text'[$char(1),text'[$char(2),text'[$char(3),text'[$char(4) quit text
 set result=""
 for i=1:1:$length(text) do
 . set at=$$position($char(1,2,3,4),$extract(text,i))
 . set result=result_$select(at=0:$extract(text,i),1:$char(4)_at)
 quit result
unescape(text) ; the text that was escaped
 new at,result
 set result=""
 for  set at=$$position(text,$char(4)) quit:at=0  do
 . set result=result_$extract(text,1,at-1)_$extract($char(1,2,3,4),$extract(text,at+1))
 . set text=$extract(text,at+2,$length(text))
 quit result_text
canonical(x) ; whether x is a number as M would write it
 new digits
 quit:$$short(x) 1
 set digits=$translate(x,"-.","")
 quit:$length(x)>62!($translate(digits,"0123456789","")'="") 0
 quit:$$position($translate(x,"-","")_".",".")>48 0
 quit $$number(x)=x
key(x) ; a text that sorts as the subscript x does
 quit:x="" "0"
 quit:$$canonical(x) $$ordinal(x)
 quit "s"_$$escape(x)
subscript(key) ; the subscript that has this key
 quit:key="0" ""
 quit:key="50" "0"
 quit:$extract(key,1)="s" $$unescape($extract(key,2,$length(key)))
 quit:$extract(key,1)'="1" $extract(key,3,$length(key))
 quit "-"_$translate($extract(key,5,$length(key)),"0123456789~","9876543210")
at(node,x) ; the name of a node's child
 quit node_$$key(x)_$char(3)
fresh() ; a new variable
 set %handles=%handles+1
 quit %handles_""
handles() ; a mark, to which variables can be released
 quit %handles
release(mark) ; forgets the variables made since a mark
 set %heap=$extract(%heap,1,$$seek(mark+1_"")),%handles=+mark
 quit
bind(argument) ; a parameter's variable, from a name, from "=" and a value, or from nothing
 new node
 quit:argument'=""&($extract(argument,1)'="=") argument
 set node=$$fresh()
 if argument'="" do store(node,$extract(argument,2,$length(argument)))
 quit node
reach(at,mark) ; where the heap next has this mark
 new found,size
 set size=32
 for  set found=$$position($extract(%heap,at,at+size),mark) quit:found>0  set size=size*4
 quit at+found-1
seek(name) ; the first record that does not sort before this name
 new high,low,middle
 set low=1,high=$length(%heap)
 for  quit:low'<high  do
 . set middle=$$reach(low+high\2,$char(1))
 . if middle'<high set middle=low
 . if name]$extract(%heap,middle+1,middle+$length(name)) set low=$$reach(middle+1,$char(1)) quit
 . set high=middle
 quit low
holds(at,name) ; whether the record here begins with this name
 quit $extract(%heap,at+1,at+$length(name))=name
whereis(node) ; where a node's record starts, or 0. A short heap is quicker to scan than to halve
 new at
 quit:$length(%heap)<60000 $$position(%heap,$char(1)_node_$char(2))
 set at=$$seek(node)
 quit $select($$holds(at,node_$char(2)):at,1:0)
valueat(at,node) ; the value in a node's record
 set at=at+$length(node)+2
 quit $$unescape($extract(%heap,at,$$reach(at,$char(1))-1))
lookup(node,default) ; a node's value, or the default
 new at
 set at=$$whereis(node)
 quit $select(at=0:default,1:$$valueat(at,node))
fetch(node) ; a node's value, which it must have
 new at
 set at=$$whereis(node)
 if at=0 do fail("undefined variable")
 quit $$valueat(at,node)
store(node,value) ; gives a node a value, moving no more of the heap than it must
 new growth,start
 set value=$char(1)_node_$char(2)_$$escape(value),start=$$whereis(node),growth=$length(value)
 if start>0 set growth=growth-$$reach(start+1,$char(1))+start
 if start=0 set start=$$seek(node)
 if growth>0 set %heap=$$insert(%heap,start,growth)
 if growth<0 set %heap=$$delete(%heap,start,-growth)
 set %heap=$$put(%heap,start,value)
 quit
kill(node) ; removes a node and its descendants
 set %heap=$extract(%heap,1,$$seek(node)-1)_$extract(%heap,$$seek(node_"~"),$length(%heap))
 quit
data(node) ; 1 if a node has a value, plus 10 if it has descendants
 quit $$whereis(node)>0+($$holds($$seek(node_"0"),node)*10)
order(node,x,direction) ; the subscript of a node's next or previous child, or ""
 new at
 if direction'=1,direction'=-1 do fail("the direction must be 1 or -1")
 if direction=1 set at=$$seek($$at(node,x)_"~")
 if direction=-1 do  quit:at=0 ""
 . set at=$$seek($select(x="":node_"~",1:$$at(node,x)))-1
 . for  quit:at=0!($extract(%heap,at)=$char(1))  set at=at-1
 quit:'$$holds(at,node)!$$holds(at,node_$char(2)) ""
 set at=at+$length(node)+1
 quit $$subscript($extract(%heap,at,$$reach(at,$char(3))-1))
merge(target,source) ; copies a node and its descendants
 new at,records
 quit:target=source
 set records=$extract(%heap,$$seek(source),$$seek(source_"~"))
 quit:$length(records)=1
 if $$position(target,source)=1!($$position(source,target)=1) do fail("merging a node with its descendant")
 for  quit:$length(records)=1  do
 . set records=$extract(records,$length(source)+2,$length(records)),at=$$position(records,$char(2))
 . do store(target_$extract(records,1,at-1),$$unescape($extract(records,at+1,$$position(records,$char(1))-1)))
 . set records=$extract(records,$$position(records,$char(1)),$length(records))
 quit
quoted(x) ; a subscript as it is written in a name
 new c,code,hidden,i,open,result
 quit:$$canonical(x) x
 quit:x="" """"""
 set result="",open=""
 for i=1:1:$length(x) do
 . set c=$extract(x,i),code=$ascii(c),hidden=code<32!(code>126&(code<160))!(code=255)
 . if hidden set result=result_$select(open=")":",",open="":"$C(",1:"""_$C(")_code,open=")" quit
 . set result=result_$select(open="""":"",open="":"""",1:")_""")_c_$select(c="""":c,1:""),open=""""
 quit result_open
query(node,variable,name) ; the name of the next node of a variable that has a value, or ""
 new at,keys,list
 set at=$$seek(node_"0")
 quit:'$$holds(at,variable) ""
 set keys=$extract(%heap,at+$length(variable)+1,$$reach(at,$char(2))-1),list=""
 for  set at=$$position(keys,$char(3)) quit:at=0  do
 . set list=list_","_$$quoted($$subscript($extract(keys,1,at-1))),keys=$extract(keys,at+1,$length(keys))
 quit name_"("_$extract(list,2,$length(list))_")"
killvalue(node) ; removes a node's value, and keeps its descendants
 set %heap=$extract(%heap,1,$$seek(node)-1)_$extract(%heap,$$seek(node_"0"),$length(%heap))
 quit
