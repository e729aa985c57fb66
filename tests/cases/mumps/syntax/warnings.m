warnings ; what is allowed, but suspect
 do absent,absent^elsewhere,gone^warnings goto lost:$text(optional)=""
 do one(1),one(1,2),plain(1) write $$one(),$$one(,)
 if 1 do
 write 1
 . write 2
 do
 . . write 3
 write 4
 . ; dots on a comment do no harm
one(a) quit
plain quit
