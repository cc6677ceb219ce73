* One expression in every format, and the statements into which C and Fortran cut a long one.
#: ContinuationLines 3
Off statistics;
Symbols x,y;
Vectors p,q;
Index mu;
CFunction f;
Local F = 1 - 2/3*x^2/y + 3000000000*p.q^2*p(mu) + 7^60*f(-x,1/2,-3)^2 + x^y/(1+x) + gi_(1)*g_(2,5_,p);
Local G = (1+x+y)^7;
#$a = -1/3*p.p^-1 + 2^40*x^2;
.sort
Format 60;
#do language = {normal,C,Fortran,DoubleFortran,QuadFortran,Fortran90,pfortran,Maple,Mathematica,Reduce}
  Format `language';
  #write "`language': %$", $a
  Print F;
  .sort
#enddo
Format C;
Bracket y;
Print G;
.sort
Format DoubleFortran;
Format allfloat;
Print F;
.sort
Format Fortran90,_dp;
#write "      total = %e", G(total)
Format normal;
Format float 5;
Print F;
.store
Symbol x;
Local H = x/3;
Print;
.end
