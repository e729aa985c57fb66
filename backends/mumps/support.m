support ; What M must say in its own words. The standard leaves device parameters open: these are GT.M's.
 ;= abort
 ;
abort(reason) ; stops the program with an error
 set $etrap="quit:$quit 0  quit"
 set $ecode=",U "_$translate(reason,",")_","
 quit
 ;= load
 ;
load(name) ; a mark and then a file's contents, or nothing if there is no such file
 new $etrap,part,text
 set text="",$etrap="set $ecode="""" close name use $principal quit text"
 open name:(readonly:fixed:recordsize=1)
 use name set text="+"
 for  read part set text=text_part
 ;= save
 ;
save(name,text) ; replaces a file's contents
 open name:(newversion:stream:nowrap)
 use name write text set $x=0
 close name use $principal
 quit
 ;= remove
 ;
remove(name) ; deletes a file
 open name close name:(delete)
 quit
 ;= readline
 ;
readline() ; a mark and then a line of input, or nothing at the end of it
 new $etrap,column,line
 set column=$x,$etrap="set $ecode="""" quit """""
 read line set $x=column
 quit "+"_line
