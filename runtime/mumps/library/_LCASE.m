%LCASE ; Converts %S to lower case.
 set %S=$$FUNC(%S)
 quit
FUNC(text) quit $zconvert(text,"L")
