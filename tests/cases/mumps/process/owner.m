owner ; A file that one process can overwrite is not available to another.
 open "shared.txt":newversion use "shared.txt" write "kept",! use 0
 do ask close "shared.txt" do ask
 quit
ask kill ^answer job other
 for  quit:$data(^answer)  hang .01
 write ^answer,!
 quit
other open "shared.txt"::0 set owned=$test
 open "./shared.txt":readonly use "./shared.txt" read line
 set ^answer=owned_" "_line
 quit
