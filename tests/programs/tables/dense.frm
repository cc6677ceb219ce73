* Dense tables: ranges, several elements in one Fill, the options, and elements that use other elements.
Off Statistics;
Symbols x,y,n;
CFunction f;
Functions A,B;
Table t(1:2,-1:0);
Fill t(1,-1) = 1,x,x+y,t(2,-1)^2;
Table relax,open(0:3);
Fill open(0) = 0;
Table zerofill,zeros(1:3);
Fill zeros(2) = y;
Table onefill,ones(1:3);
NTable word(1:1);
Fill word(1) = A*B-B*A;
Table fib(0:20);
Fill fib(0) = 0,1;
#do i = 2,20
Fill fib(`i') = fib({`i'-1})+fib({`i'-2});
#enddo
Local Plain = t(1,-1)+t(1,0)+t(2,0);
Local Stuck = t+t(1)+t(x,0)+t(3,0)+t(1,0,0)+t(1/2,0)+open(0)+open(1);
Local Defaults = sum_(n,1,3,x^n*(zeros(n)+ones(n)));
Local Nested = f(t(2,-1),t)+1/t(1,0)+t(t(1,-1),0);
Local Ordered = B*word(1)*A;
Local Recursive = fib(12);
Print;
.sort
Fill open(1) = 7*n;
Print Stuck;
.sort
ClearTable open;
Local Cleared = open(1);
Print Cleared;
.end
