* The options of Print, with and without brackets.
Off statistics;
Symbols x,y,z;
Vectors p,q;
Indices mu,nu;
CFunction f;
Function A;
Local F = -1/2 + y - 2*f(x+y*z)*x^2*y + x^2*z + x*A*A/(y+z)*f^2*d_(mu,nu)*p(1)*p.q*y^x + dum_(x,-y);
Local G = 1 + y;
Local Z = 0;
Print +s F, +ss G, -s Z;
.sort
Print +sss;
NPrint G;
.sort
#do option = {-s,+s,+ss}
  Bracket x;
  Print `option';
  .sort
#enddo
Bracket x;
Print[];
.sort
Skip F;
Print F, G;
.sort
Format nospaces;
Bracket x,f;
Print +s;
.sort
FunPowers allfunpowers;
Format spaces;
Drop;
Global H(x,p) = A^2*f^3;
LocalFactorized K = 0*x*(1+x)*0;
Print;
.sort
FunPowers nofunpowers;
Print +s;
.end
