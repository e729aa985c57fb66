real ; EXALT's values.
 quit
