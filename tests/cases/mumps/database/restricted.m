restricted ; no other database
 set ^a=1 write ^|""|a,!
 set ^|"other.db"|a=1
