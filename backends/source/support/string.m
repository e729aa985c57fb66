string ; EXALT's values.
 quit
