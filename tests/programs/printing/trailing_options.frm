* Options that no name follows ask for all expressions.
Off statistics;
Symbols x,y;
Local F = x + y;
Local G = x - y;
Print F +s;
.sort
Print +s F -s G;
.sort
Print +s G -s;
.end
