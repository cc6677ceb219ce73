* Statements that look at a PolyRatFun see it as a function.
Off Statistics;
Symbols x,y,z,a,b,ep;
CFunctions f,g,h,rat,RAT,acc;
Vectors p,q;
PolyRatFun rat;
Local F = f(1)*rat(1+ep,x) + f(2)*rat(x,2-ep);
.sort
Multiply 3*rat(1,ep);
Multiply 2;
Print "%t";
id f(2)*rat(a?,b?) = g(a)*rat(1,b);
if (match(f(1))) Multiply replace_(x,ep,ep,1+y);
Print;
.sort
Multiply rat(x,1)*replace_(y,1/2);
while (match(g(a?)*rat(a?,b?)));
    id g(a?) = 1;
endwhile;
Argument rat;
    id x = z;
EndArgument;
Print;
.sort
id h?!{g}(a?,b?) = h(b,a);
Term;
    Multiply rat(1,1+z) + rat(z,1+z) + f(3);
    Sort;
    Print "%t";
EndTerm;
Print;
.end
