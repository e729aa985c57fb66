%UCASE ; Converts %S to upper case.
 set %S=$$FUNC(%S)
 quit
FUNC(text) quit $zconvert(text,"U")
