randexalt ; Writes seeded random EXALT programs that always end, each after a line "*program N".
 ; Its arguments are the seed and how many.
 ;
 ; The rules below give the forms of each kind of phrase, with %k for a phrase of kind k. A kind's
 ; capital holds the forms that end the descent. Two forms on a line have " | " between them.
 ; REALs that decide anything are small multiples of 1/4, exact in both binary and decimal.
 new at,form,forms,kind,line,number,program,state
 for at=1:1 set line=$piece($text(rules+at),";;",2,99) quit:line=""  do
 . set kind=$extract(line),line=$extract(line,3,999)
 . for form=1:1:$length(line," | ") set forms(kind,$increment(forms(kind)))=$piece(line," | ",form)
 set state=+$zcmdline
 for program=1:1:$piece($zcmdline," ",2) write "*program ",program,! do write(forms("p",1),4) write !
 quit
random(below) set state=state*48271+11#2147483647
 quit state\128#below
 ;
 ; %/ starts a line, %# numbers the current one, and %= is that number again.
write(form,depth) new at,kind,label
 if form["%#" set label=$increment(number)
 write $piece(form,"%")
 for at=2:1:$length(form,"%") do
 . set kind=$extract($piece(form,"%",at))
 . if "/#="[kind write:kind="/" !,"      " write:kind'="/" label
 . else  do phrase(kind,depth)
 . write $extract($piece(form,"%",at),2,999)
 quit
phrase(kind,depth) new leaf
 set leaf=$translate(kind,"abcefgilmrstuvwx","ABCEFGILMRSTUVWX")
 if $data(forms(leaf)),depth<1!($$random(4)=0) set kind=leaf
 do write(forms(kind,$$random(forms(kind))+1),depth-($data(forms(leaf))>0))
 quit
rules ;
 ;;p       %d%/%s%/%s%/%s%/%s%/%s%/%s%/%o%/END%/%1%/%2%/%3%/%4%/%5
 ;;d INTEGER V(3)/4,-2,7/,W(3)/2*1,5/,M(2,3)/1,2,3,4,5,6/%/REAL U(3)/.5,2.,-1.25/%/LOGICAL B%/STRING S%/CHARACTER*4 C%/COMPLEX Z%/. I=3%/. J=-8%/. X=1.5%/. S="banana"%/. Z=1+2&I
 ;;o PRINT I,J,K,X,Y,B,S,C,Z%/PRINT V,W,U%/PRINT M
 ;;1 FUNCTION(INTEGER) IGCD((INTEGER)A,(INTEGER)B)%/. IGCD=_ABS(A)%/IF B &NE 0,{. IGCD=IGCD(B,_MOD(A,B))},*%/END
 ;;2 SUBROUTINE SWAP((INTEGER)A,(INTEGER)B)%/. K=A%/. A=B%/. B=K%/END
 ;;3 FUNCTION(INTEGER) ISHARE((INTEGER)A,(INTEGER)B)%/. ISHARE=A/B%/END
 ;;4 OPERATOR (INTEGER)=(INTEGER)A &.MIX. (INTEGER)B%/. MIX=2*A-B%/END
 ;;5 FUNCTION(INTEGER) ITOTAL((INTEGER)A)%/. ITOTAL=_REDUC(+,A)%/END
 ;;S PRINT %i,%l | PRINT %r,%t | PRINT %e,%e | PRINT %c | PRINT %x | PRINT %v,%u | PRINT %m | PRINT %a | PRINT %g,%w
 ;;S PRINT ;'&';%i," " | PRINT %t,_TAB(20),%i | . I=_MOD(%i,50) | . J=_MOD(%i,19)-9 | . X/Y=_MOD(%r,8.) | . J=%r | . B=%l
 ;;S . S=_SS(%t ?+ "......",1,6) | . C=%t | . V=_MOD(%v,20) | . W=%i | . M=_MOD(%m,9) | . U=_MOD(%u,4.) | . V(%n)=_MOD(%i,9)
 ;;S . M(1,)=%v | . M(,%n)=_A(%I,%I) | . V(2:3)=V(1:2) | . I+J+K=_MOD(%v,30) | . V+W=M | . _SEL(V,%w)=%V | . J &A.(-) %I
 ;;S . _MID(S,2,2)=%t | . _AREA(S,%n,2)="xy" | . _AO(S,"a")="o" | . J=1+[K]%I | . K=%i/[,J]7 | CALL SWAP(I,J) | CALL SWAP(V(%n),K)
 ;;S LET K=%f; FXO={PRINT "FXO"},ERR={PRINT "ERR"}%/PRINT K%/. K=_MOD(K,100)
 ;;S LET K=%f; ERR={PRINT "ERR"}%/PRINT K%/. K=_MOD(K,100)
 ;;S LET J/K=%f; ERR=*,FAIL={PRINT "FAIL"}%/. J=_MOD(J,10)%/. K=_MOD(K,100)
 ;;s %S | %S | IF %l,{%S},{%S} | IF %l,*,{%S} | TEST %i,{%S},*,{%S} | FOR L=1,%n;{%S} | FOR L=5,1,-2;{%S%/%S}
 ;;s FOR T=0,1,.5;{PRINT T*%r} | . N=0%/WHILE N<2 &AND %l,{. N=N+1%/%S} | . N=2%/UNTIL N=0,{. N=N-1%/%S}
 ;;s %# FOR L=%n,2%/%S%/REPEAT %= | IF %l,%=,*%/%S%/%# %S | . N=0%/%# . N=N+1%/%S%/IF N<2,%=,*
 ;;n 1 | 2 | 3 | (_MOD(I,3)+1)
 ;;I I | J | K | 0 | 1 | 2 | 7 | (-3) | 100 | V(%n) | M(2,%n)
 ;;i (%i+%i) | (%i-%i) | (%i*%I) | (%i/3) | (%i/(-2)) | _MOD(%i,7) | _MOD(%i,-5) | (-%i) | (%I^2) | _ABS(%i) | _SGN(%r) | _POS(%i)
 ;;i _MAX(%i,%i,%I) | _MIN(%i,%i) | _DIMI(%i,%i) | _SIGN(%i,%r) | _INT(%r) | _PINT(%r) | _ROUND(%r) | (%i &AND %i) | (%i &OR %i)
 ;;i (%i &XOR %i) | (~%i) | (%n &SHL %i) | (%n &SHR %i) | _LEN(%t) | _LOC(%t,%T) | _IF(%l,%i,%i) | _ON(%n,%i,%I,%I) | _(I,%l)
 ;;i _CASE(%i;1:5,2:%i,0) | _REDUC(%y,%v) | (%v ?* %V) | (&DIM (%w &CT %v)) | _ALOC(%I,%v) | (%V &EN %v) | _RO(+,N1,1,%n;N1*%I)
 ;;i IGCD(%i,%I) | ITOTAL(%v) | (%i &.MIX. %i) | _CODE(%t ?+ "a") | _(I,_(S,%i)) | _SA(%v;0) | _IFL(%w) | _SCAN(%t;"a":1,"an":2,"":3)
 ;;y + | - | _MAX | _MIN | &XOR | &.MIX.
 ;;G 9223372036854775807 | (-9223372036854775807-1) | 1000000000000000000 | (-999999999999999999) | 4294967296 | 3037000500 | %I | %I
 ;;g (%g/7) | _MOD(%g,1000000007) | (%g &AND %g) | (%g &XOR %g) | (%g &OR %g) | (%I &SHL %g) | (%I &SHR %g) | (%I &ROL %g)
 ;;g (%I &ROR %g) | _MAX(%g,%g) | _IF(%g<%g,1,0) | (~%g) | _IFL(_AL(%G))
 ;;f (%g+%g) | (%g-%g) | (%g*%g) | (%g/%g) | _MOD(%g,%g) | (%I^%I) | _ABS(%g) | V(%I) | M(%I,%I) | _LEN(_SS(S,%I,%I)) | _LOC(S,%T)
 ;;f _LEN(_MID(S,%I,%I)) | _INT(_SQR(%I*%I*_SGN(%I))) | ISHARE(%i,%I) | _ALOC(%I,V) | _REDUC(_MAX,%w &CT %v) | _(I,%t) | _INT(%I/%R)
 ;;f _REDUC(+,V+(%w &CT %v)) | _REDUC(+,_SA(V;%I:%I)) | _REDUC(+,V(_A(1,%I))) | _LEN(_RPA(S,%T,"z")) | V(%r) | _INT(%G*1.#3)/100000000
 ;;R X | Y | .25 | 2. | (-1.5) | 0. | U(%n)
 ;;r (%r+%r) | (%r-%i) | (%r*%I) | (%I/4.) | _ABS(%r) | _MOD(%r,1.5) | _FRAC(%r) | _MAX(%r,%i) | _DIMI(%r,%r) | _IF(%l,%r,%r)
 ;;r _REDUC(+,%u) | _RE(%c) | _IM(%c) | _(R,%i) | _(R,_(S,%r)) | (%n!) | (6!%n) | _SIGN(%r,%i)
 ;;E %R | (1./3) | _PI | _E | .1 | 1.5#-3
 ;;e (%e+%e) | (%e*%E) | (%e/7) | _SIN(%E) | _COS(%E*%I) | _ATAN(%e) | _EXP(%E) | _LN(_ABS(%e)+.3) | _LOG(_ABS(%e)+2) | _SQR(%E^2+1)
 ;;e _TAN(_SIN(%E)) | _ARSIN(_SIN(%E)/2) | _ARCOS(_COS(%E)*.9) | _SINH(%E) | _COSH(%E) | _TANH(%e) | _ARSINH(%e) | _ARCOSH(%E^2+2)
 ;;e _ATANH(_SIN(%E)/2) | (%R &ANG %R) | (%I &DEG) | ((_ABS(%E)+1)^%E) | (3 &RT %R) | (2 &LOG (_ABS(%e)+1)) | _QBR(%R) | _ABS(%x)
 ;;e _GD(%e) | _PHI(%E) | _SEC(_SIN(%E)) | _ACOT(%R) | _RO(+,N2,0,8;_PTERM*%R/N2:1) | _CF(+,/,N2,1,4;N2+.5,2) | _IF(%l,%i,%e)
 ;;C Z | (%R+%R&I) | (%I&I)
 ;;c (%c+%c) | (%c-%r) | (%c*%I) | (%c*(1-1&I)) | (-%c) | (%c*) | _QIM(%c) | _RABS(%c) | _IABS(%c) | _IF(%l,%c,%C) | _(C,_(S,%c))
 ;;X %C | (%C/(3+1&I))
 ;;x (%x*%X) | (%x/(2-1&I)) | _SQR(%c) | _EXP(%X/50) | _LN(%C+.3&I) | _SIN(%X/50) | _COSH(%X/50) | _TANH(%X/99) | (%X^3) | ((%C+.3)^.5&I)
 ;;x _ARSIN(%C) | _ARCOS(%C) | _ATAN(%C*.9) | _ARSINH(%C) | _ARCOSH(%C) | _ATANH(%C*.9)
 ;;L B | _T | _F | (%I<%I)
 ;;l (%i=%i) | (%i &LE %i) | (%r>%i) | (%r &GE %r) | (%t<%t) | (%t=%t) | (C=%t) | (%c &NE %c) | (%l &AND %l) | (%l &OR %l) | (~%l)
 ;;l (%l &XOR %l) | (%i &IN %v) | (%I &IN %u) | _REDUC(&AND,%w) | _REDUC(&OR,%w) | (%g>%g)
 ;;T S | C | "a" | "an" | "" | 'it''s "x"' | "007" | "1E2"
 ;;t (%t ?+ %t) | _SS(%t ?+ "xyz",2,-1) | _MID(%t ?+ "xyz",%n,1) | _RPF(%t,"a",%T) | _RPA(%t,"an",%T) | _TLATE(%t,"an","AN") | _PFIN(%i)
 ;;t _TLATE(%t,_TTABLE("ab","ba")) | _(S,%i) | _(S,%r) | _(S,%l) | _IF(%i,"neg",%T,%t) | _SFC(&REV (?+ %t)) | _CHAR(64+%n) | _MAX(%t,%t)
 ;;V V | W | _IOTA(3) | _A(%I,%I,%I) | M(2,) | _IOTA(J,J+2)
 ;;v (%v+%v) | (%v*%I) | (%i-%v) | _ABS(%v) | (&REV %v) | (%I &ROT %v) | _PARPRO(%y,%v) | _REDUC(%y,%m,1) | (_A(%I,1) ?* %m) | V(_A(3,%n,1))
 ;;v (_A(_T,_F,_T) &EX _A(%i,%i)) | (_A(5,3,-2) &DE %i) | _AIF(%w,%v,%I) | (%I ?- (%v)(2:3)) | (_A(1,%I) &PP.(+,*) _A(%I,2)) | _INT(%u)
 ;;U U | _A(%R,%I,%R)
 ;;u (%u+%v) | (%v/2.) | (&REV %u) | _MAX(%u,%r) | _PARPRO(+,%u) | (_A(4,2,.5) &DE %r)
 ;;W (V>%I) | _A(%L,%L,%L)
 ;;w (%v=%v) | (%u<%v) | (~%w) | (%w &OR %w) | (%v &IN %v) | _PARPRO(&XOR,%w)
 ;;M M | (_A(2,3) &DIM %I) | _A(%V,%V)
 ;;m (%m+%m) | (%m*%I) | (&REV.(1) %m) | (%I &ROT %m) | (_A(1,%I) &ROT %m) | (_A(%I,%I) &OP.(%y) %v) | (_A(2,3) &DIM (%v ?- %v))
 ;;m (_A(2,3) &DIM (&TPS %m)) | _PARPRO(+,%m,1) | ((_A(2,2) &DIM _IOTA(4)) &IP.(%y,*) %m) | M(_A(2,1),) | _SA(%m ?- %m;1:2,2:-2)
 ;;a (&TPS %m) | (%m ?* (&TPS %M)) | (%m &CA.(1) %m) | (%w &CT %m) | ((%m>2) &CT %m) | (?- %m) | (&DIM %m) | _A(%m,%m) | (?+ _A(%t,%t))
 ;;a (_A(2,3,1) &TPS _A(%m,%m)) | (&MTP _A(%m,%m)) | (_A(%m,%m) ?* %V) | (%V ?* (&TPS _A(%M,%M,%M,%M))) | (%m &PP.(+,*) %V) | (_A(9,0,4) &DE %v)
 ;;a _INV(_A(_A(4,%n),_A(-1,%n))) | (%c*%v) | _REDUC(+,_A(%m,%m),2) | (10 &EN %m) | _LEN(_A(%t,%t)) | (%v &OP.(<) %v) | _SQR(_ABS(%u))
 ;;a (_A(_T,_F,_T,_T) &EX %m) | _IOTA(%I,3) | _TLEN(%m) | (_A(%M,%M) ?* (&MTP _A(%M,%M)))
