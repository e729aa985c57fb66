complex ; EXALT's values.
 quit
