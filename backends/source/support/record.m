record ; USM's data files, for a dialect that can read and write a whole file.
 ; Plain: its own arithmetic is on integers of at most 18 digits.
 quit
initial set %file="",%present=0,%records="",%ending="",%saved="/"
 quit
visit(name) ; reads a file, unless it was the last one used
 new text
 quit:name=%file&(name'="")
 if name=""!(name["/")!(name=".")!(name="..") do fail("not the name of a data file")
 set text=$$load(name),%file=name,%present=text'="",text=$extract(text,2,$length(text))
 set %ending=$select(text[$char(13,10):$char(13,10),text[$char(13):$char(13),text[$char(10):$char(10),1:$char(13))
 set %records=$translate($$replaced(text,$char(13,10),$char(10)),$char(13),$char(10))
 quit
replaced(text,old,new) ; the text with every one of a part replaced
 new at,result
 set result=""
 for  set at=$$position(text,old) quit:at=0  set result=result_$extract(text,1,at-1)_new,text=$extract(text,at+$length(old),$length(text))
 quit result_text
backup ; keeps the file as it is, as NAME.bak
 if %present do save(%file_".bak",$$replaced(%records,$char(10),%ending))
 quit
rewrite(records) ; gives the file new contents
 if %saved'[("/"_%file_"/") do backup set %saved=%saved_%file_"/"
 set %records=records,%present=1
 do save(%file,$$replaced(records,$char(10),%ending))
 quit
records(name) ; how many records a file has, or 0 if there is no such file
 do visit(name)
 quit %present*$length(%records,$char(10))
getrecord(name,n) ; a record, or for number 0 how many there are
 if n<0 do fail("negative record number")
 quit:n=0 $$records(name)
 do visit(name)
 quit $piece(%records,$char(10),n)
boxedgetrecord(name,n) ; the same, with a string marked as one
 quit $select(n=0:"",1:"$")_$$getrecord(name,n)
setrecords(name,count) ; cuts, extends, creates or deletes a file
 do visit(name)
 if count'=0 do rewrite($$resize(%records,$char(10),count)) quit
 if %present do backup,remove(name)
 set %file=""
 quit
putrecord(name,n,value) ; replaces a record, or for number 0 resizes the file
 if n=0 do setrecords(name,$$leading(value)) quit
 if n<0!(value[$char(10))!(value[$char(13)) do fail("not a record")
 do visit(name),rewrite($$setpiece(%records,$char(10),n,n,value))
 quit
