* An also after an environment that ends with an id starts a statement of its own.
Off statistics;
Symbols x,y,z,u;
CFunctions f;
Local F = f(x*y,f(x))*x*y*z;
Argument f;
  Argument f;
    id x = y;
  EndArgument;
EndArgument;
also y = z;
also z = u;
Print;
.sort
Term;
  id x = y;
EndTerm;
also y = 2;
Print;
.end
