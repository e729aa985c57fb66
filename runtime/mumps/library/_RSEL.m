%RSEL ; Selects routines: %ZR(name) is the folder of each, and %ZR their number.
 ; In a pattern, * stands for any text and ? for one character. A:B is a range of names,
 ; and a leading - or ' takes routines out of the selection.
 kill %ZR
CALL ; Asks for patterns, and adds to the selection that there is.
 new %pattern
 set %ZR=+$get(%ZR)
 for  read !,"Routine: ",%pattern quit:%pattern=""  do
 . do select(%pattern)
 . write !,"Current total of ",%ZR," routine",$select(%ZR=1:"",1:"s"),".",!
 quit
SILENT(%patterns,%kind) ; Takes patterns, separated by spaces. No routine has an object file.
 new %index
 kill:$get(%kind)'="CALL" %ZR
 set %ZR=+$get(%ZR)
 quit:$get(%kind)="OBJ"
 for %index=1:1:$length(%patterns," ") do select($piece(%patterns," ",%index))
 quit
select(pattern) new (pattern,%ZR)
 set remove=$extract(pattern)?1(1"-",1"'")
 set:remove $extract(pattern)=""
 quit:pattern=""
 set first=$piece(pattern,":"),last=$piece(pattern,":",2),isRange=pattern[":"
 set files=$select(isRange:"*",$extract(first)="%":"[_%]"_$extract(first,2,$length(first)),1:first)
 for index=1:1:$length($zroutines," ") do
 . set folder=$piece($zroutines," ",index)
 . for  set file=$zsearch(folder_"/"_files_".m",255) quit:file=""  do
 . . set name=$translate($zparse(file,"NAME"),"_","%")
 . . if isRange,(first]name)!(last'=""&(name]last)) quit
 . . if remove set %ZR=%ZR-$data(%ZR(name)) kill %ZR(name) quit
 . . set:'$data(%ZR(name)) %ZR=%ZR+1,%ZR(name)=$zparse(file,"DIRECTORY")
 quit
