sockets ; A TCP server and its client in one process, and a connection handed to a job.
 set lf=$char(10)
 open "server":(listen="0:TCP":attach="door":delimiter=lf)::"socket" use "server"
 set port=$piece($key,"|",3),address=$zsocket("server","localaddress",0)
 write /wait(0) set idle=$key
 do connect write "one",!,"twofour"
 use "server" write /wait(30) set event=$piece($key,"|"),handle=$piece($key,"|",2)
 read a,b#3 set ending=$zb read c:0 set timely=$test write "reply",!
 use "client" read d close "client"
 use "server" read e set end=$zeof close "server":socket=handle
 use 0 write address," [",idle,"] ",event,!,a," ",b," [",ending,"] ",c," ",timely," ",d," ",end,!
 do connect
 use "server" write /wait(30) set handle=$piece($key,"|",2)
 use "server":detach=handle set handle="SOCKET:"_handle
 job @("echo:(input="""_handle_""":output="""_handle_""")")
 use "client" write "hello",! read answer:30
 use 0 write answer,!
 close "client","server"
 open "client":(connect="127.0.0.1:"_port_":TCP"):0:"socket" write $test,!
 quit
connect open "client":(connect="127.0.0.1:"_port_":TCP":delimiter=lf):30:"socket" use "client"
 quit
echo use $principal:delimiter=$char(10) read line write $reverse(line),!
 quit
