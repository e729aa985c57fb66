limits ; both sides of the database's limits
 do try("set ^a($justify("""",507))=1"),try("set ^a($justify("""",508))=1")
 do try("lock ^a($justify("""",506))"),try("lock ^a($justify("""",507))")
 do try("set ^b(1)=1 merge ^a($justify("""",504))=^b"),try("merge ^a($justify("""",505))=^b")
 do try("xecute ""for i=1:1:255 tstart  trollback:i=255""")
 do try("xecute ""for i=1:1:256 tstart""")
 do try("for i=1:1:64 kill ^|i_"".db""|a"),try("kill ^|""65.db""|a")
 do try("write ^|""1.db""|a"),try("tstart  set ^|""1.db""|a=1")
 quit
try(code) new $etrap set $etrap="set result=$select($ecode["",M"":$piece($ecode,"","",2),1:$piece($piece($zstatus,"","",3),""-"",3)),$ecode="""" trollback:$tlevel"
 set result="ok" xecute code
 write result,!
 quit
