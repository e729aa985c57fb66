%XCMD ; Runs the command line as M code.
 xecute $zcmdline
 quit
