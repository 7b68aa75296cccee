kill -USR1 $PPID
