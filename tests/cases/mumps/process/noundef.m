noundef ; With VIEW "NOUNDEF", whatever has no value reads as empty, and stays without one.
 new $etrap set $etrap="write $piece($ecode,"","",2),! set $ecode="""""
 view "NOUNDEF"
 write "[",a,a(1),^a,^a(1),@"a",@"a"@(2),@"^a","]",a+1,-a,a=b,a<1,$length(a),a?.N,$view("UNDEF"),!
 set text=text_"x",sum=sum+2 write text,sum,$data(a),$data(^a),!
 for pass=1:1:2 do show(a),@"show(a)" write $$same(a),!
 view "UNDEF" write $view("UNDEF"),!
 write a
 quit
show(value) write $data(value) set value=value_"changed" quit
same(value) quit value=""
