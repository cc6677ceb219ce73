* A PolyRatFun that is expanded to a relative order.
Off Statistics;
Symbols x,y,z,a,b,ep;
CFunctions f,g,h,rat,RAT,acc;
Vectors p,q;
PolyRatFun rat(expand,ep,3);
Local F = f(1)*rat(1,1+ep)*rat(1,ep) + f(2)*(rat(1,ep^2) + rat(1,1-ep)) + f(3)*rat(1+ep,2)*rat(ep^2+ep^6,3)
    + f(4)*rat(1/ep+ep^3)*rat(1/ep+1+ep^3) + f(5)*rat(x+ep,2+ep) + 5*f(6) + f(7)*(rat(1,1+ep) - 1);
Print +s;
.sort
Multiply 2*x;
id f(5) = 0;
Print +s;
.sort
Multiply rat(1,1-ep);
Print +s;
.sort
Drop;
.sort
PolyRatFun rat(divergence,ep);
Local G = 3*f(1)*rat(1,ep+2*ep^2) + f(2)*rat(ep,1)*rat(x+ep,ep^3) + f(3)*rat(ep^2,1+ep);
Print "%t";
Discard;
.end
