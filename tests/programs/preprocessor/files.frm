* Files that the program writes and then reads, and other programs.
Off Statistics;
Symbols x,y;
#create <made.h>
#write <made.h> "*--#[ first :\nid x = y+1;\n*--#] first :"
#close <made.h>
#append <made.h>
#write <made.h> "id y = 2*x;"
Local F = x^2;
#include made.h # first
Print;
.sort
#reverseinclude made.h
Print;
.sort
#remove <made.h>
#pipe echo "Local G = x;"
#system -e exit 1
#message `SYSTEMERROR_'
#external "channel" cat
#prompt DONE
#toexternal "Local H = %E;\nDONE\n",F
#fromexternal
#rmexternal `channel'
Print G,H;
.end
