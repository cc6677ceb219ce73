* Sums and products of a PolyRatFun, in one and in several variables.
Off Statistics;
Symbols x,y,z,a,b,ep;
CFunctions f,g,h,rat,RAT,acc;
Vectors p,q;
PolyRatFun rat,RAT;
Local F = f(1)*(rat(1,1+ep) - rat(1,1-ep))*rat(1-ep^2,3) + 2/3*f(2) + f(3)*RAT(2+ep,ep)
    + f(4)*rat(1/ep+1,ep/2) + f(5)*(rat(ep,1+ep) + rat(1,1+ep) - 1) + f(6)*rat(0,ep)
    + f(7)*rat(2^70*ep+1,3^50)^3 + f(8)*rat(ep^100000-1,ep^50000+1) + f(9)*rat(1+ep);
Print +s;
.sort
Multiply rat(x-y,y^2-x^2) + g(1)*rat(1-y+a^2,2-4*y*a);
Bracket f;
Print;
.sort
Keep Brackets;
id f(x?{1,2}) = f(x)*rat(x,1+ep);
.sort
Local G = F[f(1)] + rat(1,(1+x+y+z)^12+1) - rat(x+y,((1+x+y+z)^12+1)*(x+y)) + h(rat(1+x,2)*rat(1,x) + rat(1,2));
id f(x?!{1,2}) = 0;
Print +s;
.sort
PolyRatFun;
Print +s F;
.end
