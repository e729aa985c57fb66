badlines ; an error costs nothing until control reaches it
 do ^each($text(+0)) quit
 write ##class(Other.Vendor).Call() }
run xecute %code quit
head(a,b...) write "no"
 ;;write 1 write 2+ write 3
 ;;set a=1 write a kill a.b
 ;;write "skipped" if 0 write )(
 ;;write 1,$nosuch,2
 ;;write:0 $nosuch(1,.a) write $select(0:$znosuch,1:"skipped")
 ;;write $nosuch(1)
 ;;open:0 "f":(nosuch:other=1) write "skipped"
 ;;use $principal:nosuch
 ;;nosuch:0 "a b",c nosuch:0  write "skipped"
 ;;write 1 nosuch 2
 ;;write "open
 ;;write 1?3.1N
 ;;write 1?1Y
 ;;write "fine" if 0 write 1E999
 ;;write 1E999
 ;;set $zversion=1
 ;;new $zversion
 ;;write $zlength()
 ;;job head(.a)
 ;;do head
 ; GT.M's syntax that is not supported
 ;;set *a=b
 ;;kill *a
 ;;do &package.call(1)
 ;;write $zpeek(1,2,3)
 ;;ztrigger ^a
 ;;ztstart
 ;;do ^|"elsewhere"|badlines
