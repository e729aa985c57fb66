integer ; EXALT's conditions, and its 64-bit integers.
 quit
initial set %handlers=0,%condition="",%latest="",%missed=0
 quit
signal(code) ; stops the program, unless a clause is waiting for a condition
 if %handlers=0 do fail(code)
 if %condition="" set %condition=code
 quit
