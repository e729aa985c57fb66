shortcircuit ; GT.M's order of evaluation
 do ^each($text(+0)) quit
run xecute %code quit
say(x) write "<",x,">" quit x
 ;;write 0&$$say(1),1!$$say(0),1&$$say(2),0'!$$say(0)
 ;;write 0&missing,1!(1/0),0&$nosuch
 ;;set ^a(1)=1,^b(1)=2 write 0&^a(5),$reference,1!$data(^(2,3)),$reference
