* A name stands for the old value, or the first definition, until the module ends; a new definition moves it last.
Symbols x,y;
Local A = x; Local B = A; Local C = 1; Local A = y; Local D = A; Local A = A+1; Local E = A;
Print;
.sort:first;
Off statistics;
Local A = 2*A; Local F = A; Local A = 3*A;
id x = x+y;
Print;
.sort
Drop A;
Local G = A^2;
.sort
Symbol A;
Global B,C;
Local H = A; Local I = H[1] + H[x];
#exchange B,C
Print;
.sort
#do i = 1,2
Drop G;
Local Next = G + B;
#exchange G,Next
Print G;
.sort
#enddo
.end
