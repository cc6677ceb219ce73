* As in FORM, an expression substituted under Keep Brackets does not see the dummy indices inside the brackets.
Off Statistics;
S x; I mu; CF f,g,h,k;
L F = x*f(mu)*g(mu);
L G = h(mu)*k(mu);
Sum mu;
Bracket x;
.sort
Skip G;
Keep Brackets;
id x = G;
Print;
.end
