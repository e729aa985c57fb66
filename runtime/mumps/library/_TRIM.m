%TRIM ; Copies the input's lines to the output, without the spaces and tabs at their ends.
 new line
 for  read line quit:$zeof  write $$FUNC(line),!
 quit
FUNC(text,unwanted) quit $$L($$R(text,.unwanted),.unwanted)
L(text,unwanted) ; From the left end alone.
 new set,first
 set set=$get(unwanted,$char(9,32))
 for first=1:1:$length(text)+1 quit:set'[$extract(text,first)
 quit $extract(text,first,$length(text))
R(text,unwanted) quit $reverse($$L($reverse(text),.unwanted))
