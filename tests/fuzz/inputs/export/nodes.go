A comment
01-JAN-2026 10:00:00 GLO
^A(1,"x")
value
^B

