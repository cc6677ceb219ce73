* Products of series in one symbol inside an argument, with and without limits on its powers.
Off Statistics;
Symbols ep(-2:4),t,a,b,n;
CFunctions f,g,acc;
Local Cut = f(1/ep^2-1/3/ep+2^70+ep/7+ep^3,1/ep+5/6-ep+ep^2/2^65+ep^4);
Local Whole = f(1/t-1/2+t/3,1/t+1/2+t/5-t^2) + f(1+t+t^2,1-t+t^3+a);
id f(a?,b?) = g(a*b,-2/3*a^3*b,a*b*ep);
Print;
.sort
PolyFun acc;
Drop;
Local Merged = acc(1/ep+1/2+ep/3+ep^2)*acc(1/ep-1/2+ep^3/5)*acc(3+ep+ep^4);
Print;
.sort
PolyFun;
Drop;
Local Sums = f(2,t) + f(-1,1/2-t+1/t) + f(t,ep^4+a);
id f(n?,a?) = g(n-1+a,(n+1)*a*ep-2*n*t,a-a);
Print;
.end
