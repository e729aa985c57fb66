output ; Writing part of a line, for dialects that print whole lines or know no column.
 ; Plain: its own arithmetic is on integers of at most nine digits, and # on none below zero.
 quit
initial set %line="",%margin=0,%column=0
 quit
write(text) ; adds to the line
 set %line=%line_text
 quit
newline ; ends the line
 do printline(%line)
 set %line="",%margin=0
 quit
column() ; how many characters the line has
 quit $length(%line)-%margin
tab(column) ; pads the line to a column
 set %line=%line_$$repeat(" ",column-$$column())
 quit
newpage ; starts a page
 if $$column()>0 do newline
 set %line=%line_$char(12),%margin=$length(%line)
 quit
finish ; prints an unfinished line
 if %line'="" do printpart(%line)
 quit
fail(reason) ; stops the program
 do finish,abort(reason)
 quit
writeline(text) ; adds to the line, and ends it
 do printline(%line_text)
 set %line="",%margin=0
 quit
 ;
 ; A dialect that can print part of a line needs only to count.
say(text) ; writes part of a line
 do printpart(text)
 set %column=%column+$length(text)
 quit
sayline(text) ; writes the rest of a line
 do printline(text)
 set %column=0
 quit
saytab(column) ; pads the line to a column
 do say($$repeat(" ",column-%column))
 quit
saypage ; starts a page
 if %column>0 do sayline("")
 do printpart($char(12))
 quit
