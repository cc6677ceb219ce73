Off statistics;
Symbols x,y; CFunction f; Indices i,j;
Global A(x) = (x+y)^2;
Global B = f(i,j)*f(j,i)*x + f(y+x)/3;
Global C = 0;
Sum i,j;
.store
Save all.sav;
Save one.sav B;
.clear
Symbols y,x;
Load all.sav A,C;
Load one.sav;
Local F = A(y) + B^2 + C;
Print;
.end
