* Dummies are renumbered as a term enters a module, and again as it leaves.
Off statistics;
AutoDeclare Index a,b,c; Tensor f(antisymmetric);
Local Prism = <f(a1,a2,c1)>*...*<f(a6,a7,c6)>*f(a7,a1,c7)*<f(b1,b2,c1)>*...*<f(b6,b7,c6)>*f(b7,b1,c7);
Sum a1,...,a7,b1,...,b7,c1,...,c7;
Print;
.sort
Print "%t";
.sort
Print;
.sort
* Under Keep Brackets they stay as they are, since the contents share them.
CFunctions g,h,k; Vector p; Tensor t;
Drop;
Local F = g(a1,a2)*(h(a2,a1)+h(a1,a3,a3,a2))*p.p + g(a1,a1);
Sum a1,a2,a3;
Bracket g,p;
.sort
Keep Brackets;
Multiply k(b1,b2,b2,b1);
Sum b2,b1;
Print "%t";
ToTensor p,t;
Print +s;
.end
