clinic ; A small patient index in globals: records, a cross-reference and a transaction.
 ; Run it twice: the records are still there, in ./patois.db.
 do:'$data(^patient) load
 write "Patients by name",!
 set name=""
 for  set name=$order(^patient("name",name)) quit:name=""  do
 . set id=""
 . for  set id=$order(^patient("name",name,id)) quit:id=""  do show(id)
 quit
 ;
load ; Registers the people who are listed at the end of this routine.
 new line,offset
 for offset=1:1 set line=$piece($text(people+offset),";;",2) quit:line=""  do
 . do register($piece(line,"^"),$piece(line,"^",2))
 quit
 ;
register(name,ward) ; The record and its cross-reference are stored together, or not at all.
 new id
 tstart ()
 set id=$increment(^patient)
 set ^patient(id)=name_"^"_ward,^patient("name",name,id)=""
 tcommit
 quit
 ;
show(id) new record
 set record=^patient(id)
 write $justify(id,3),?5,$piece(record,"^"),?24,$piece(record,"^",2),!
 quit
 ;
people ;
 ;;PATIENT,TWO^Cardiology
 ;;EXAMPLE,ONE^Maternity
 ;;SAMPLE,THREE^Cardiology
