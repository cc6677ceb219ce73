* Reading an expression that is spread: hidden, by bracket, kept, collected, stored, and through a table.
Symbols x,y,z,k;
CFunctions f,acc;
Table t(0:3);
Global F = (1+x+y+z)^8;
Local H = (x-2*y+f(1)+f(2))^5;
Bracket+ x;
.sort
#do i = 0,3
Fill t(`i') = H[x^`i'];
#enddo
Hide H;
Local A = y*F[x^2] - 3*F + F[x]*H[x^4] + termsin_(F);
Local B = sum_(k,0,3,f(k,k));
id f(k?,k?) = t(k)*F[x^7];
Bracket y;
.sort
Keep Brackets;
id y^k? = y^(k-1)*termsinbracket_(0);
Bracket y;
.sort
Collect acc;
Argument acc;
  id z = 1;
  id f(k?) = k;
EndArgument;
id acc(x?) = x;
id x^2 = 2;
Print A,B;
.sort
Unhide H;
id y = x;
Print H;
.store
Symbols x,y,z;
Global P(x,y) = (x+y+z)^6;
.store
Symbols x,y,z;
Local L = F*(x-1) + P(y,y) + P(z,x);
id x = z; id y = 1;
Print;
.end
