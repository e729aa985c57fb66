for i=1,2 do  do
. write i
 write ! ; a line may start with spaces
