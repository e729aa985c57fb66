array ; EXALT's values.
 quit
