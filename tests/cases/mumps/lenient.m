lenient ; what GT.M allows and the standard does not
 do
 . do
 . . write "inner",! goto back
 . write "after",!
back . write "back",!
 quit
