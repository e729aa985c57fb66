; Comments may come before the first label, whose formal list is then the routine's.
;
opening(n) if $data(n) quit n*2
 write $$^opening(21),!
