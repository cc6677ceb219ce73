* Print with a format string, and #write.
Off statistics;
Symbols x,y;
Vector p;
CFunctions f,rat;
Local F = f(1,-p,-x)*(x-y)^2;
Local Z = 0;
#$long = (x+y+1)^5;
#$product = (1+x)*(2-y);
#factdollar $product
id f(?a$arguments) = f(?a);
Print "term %t, or %T, with %$", $arguments;
Print "100%% and no line end%";
Print " until here: %$ factors, the first %$", $product[0], $product[1];
if (count(x,1) == 2) Print "long: %$", $long;
ModuleOption local $arguments;
.sort
#write "%$ | %$", $long, $product[2]
#write "F = %e and %E and %+E and %E", F, F, F, Z
#message `$arguments' `$product[0]' `$product[1]'
PolyFun rat;
Multiply rat(1+x)*f(2);
Bracket y;
Print F;
.sort
#write "%E", F
#do term = F
  #message `term'
#enddo
PolyFun;
ExtraSymbols array w;
ToPolynomial;
.sort
#write "%X"
#write "%2X and %1x"
Format C;
#write "%X"
Format Fortran;
#write "%X"
.end
