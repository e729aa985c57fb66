%EXP ; Raises %I to the power %J, and leaves the result in %I.
 set %I=$$FUNC(%I,%J)
 quit
FUNC(base,power) quit base**power
