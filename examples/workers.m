workers ; Four processes count the primes below 50,000, taking ranges from a shared counter.
 new worker
 kill ^work
 for worker=1:1:4 job work(50000,5000):(output="/dev/null":error="/dev/null")
 for  quit:$get(^work("finished"))=4  hang .05
 write ^work("primes")," primes",!
 kill ^work
 quit
 ;
work(limit,size) ; Each job runs this.
 new count,end,number
 for  set end=$increment(^work("taken"),size) quit:end>limit  do
 . set count=0
 . for number=end-size:1:end-1 set count=count+$$isPrime(number)
 . if $increment(^work("primes"),count)
 if $increment(^work("finished"))
 quit
 ;
isPrime(number) new divisor
 for divisor=2:1 quit:divisor*divisor>number  quit:number#divisor=0
 quit number>1&(divisor*divisor>number)
