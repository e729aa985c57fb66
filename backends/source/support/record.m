record ; USM's data files, for a dialect that can read and write a whole file.
 ; Plain: its own arithmetic is on integers of at most 18 digits.
 quit
initial set %file="",%count=0,%ending="",%saved="/"
 quit
visit(name) ; reads a file, unless it was the last one used
 new at,c,start,text
 quit:name=%file&(name'="")
 if name=""!(name["/")!(name=".")!(name="..") do fail("not the name of a data file")
 set text=$$load(name),%file=name,%count=0,%ending="",start=2
 for at=2:1:$length(text)+1 do
 . set c=$extract(text,at)
 . quit:at<start!(c'=$char(13)&(c'=$char(10))&(c'=""))
 . if $extract(text,at,at+1)=$char(13,10) set c=$char(13,10)
 . set %count=%count+1,%records(%count)=$extract(text,start,at-1),start=at+$length(c)
 . if %ending="" set %ending=c
 if %ending="" set %ending=$char(13)
 quit
contents() ; the text of the file
 new n,text
 set text=%records(1)
 for n=2:1:%count set text=text_%ending_%records(n)
 quit text
prepare(name,count) ; keeps a file as NAME.bak before its first change, and extends it
 new n
 do visit(name)
 if %count>0,count=0!(%saved'[("/"_name_"/")) do save(name_".bak",$$contents())
 if %saved'[("/"_name_"/") set %saved=%saved_name_"/"
 for n=%count+1:1:count set %records(n)="",%count=n
 quit
records(name) ; how many records a file has, or 0 if there is no such file
 do visit(name)
 quit %count
getrecord(name,n) ; a record, or for number 0 how many there are
 if n<0 do fail("negative record number")
 quit:n=0 $$records(name)
 do visit(name)
 quit:n>%count ""
 quit %records(n)
boxedgetrecord(name,n) ; the same, with a string marked as one
 quit $select(n=0:"",1:"$")_$$getrecord(name,n)
setrecords(name,count) ; cuts, extends, creates or deletes a file
 if count<0 do fail("negative count")
 do prepare(name,count)
 if count=0,%count>0 do remove(name)
 set %count=count
 if count>0 do save(name,$$contents())
 quit
putrecord(name,n,value) ; replaces a record, or for number 0 resizes the file
 if n=0 do setrecords(name,$$leading(value)) quit
 if n<0!(value[$char(10))!(value[$char(13)) do fail("not a record")
 do prepare(name,n)
 set %records(n)=value
 do save(name,$$contents())
 quit
