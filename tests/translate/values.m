values ; awkward strings and numbers
 set s="say ""hi"" \ 'x' ?< @y {z}"_$char(1,2,3,4,9,127) write s,$length(s),!
 set a(s)=s,a($char(1))=1,a(-10)=1,a(-9.5)=1,a(100)=1,a("1E2")=1,k=""
 for  set k=$order(a(k)) quit:k=""  write $length(k),"=",a(k),";"
 write !,"naïve €",$length("é"),$ascii("é",2),!
 write 2**.5," ",4**1.5," ",10**-.5," ",1.21**.5," ",-2**3," ",1.5**-3,!
 write 2147483647+1," ",-2147483648-1," ",99999*99999," ",1E18-1," ",1E-43/10," ",1E30#7,!
 for i=1,2:2:6,"z" write i
 write ?10,"x",#,$x,*65,!
 write "before" write 1/0
