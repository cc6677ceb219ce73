* Neighbours of one set are put in order, also in arguments and in terms made earlier.
Off statistics;
Symbols x,y;
Vector p;
Indices mu,nu;
CFunction f;
Functions A,B,C,D;
Local Earlier = B*A;
.sort
CommuteInSet {A,B},{B,C},{A,A},{D,g_};
Function A;
Local Pairs = C*A*B + x*B*C*A + y*C*B*A + f(B*A) + B(2)*B(1)*A;
Local Itself = A(2)*B*A(x)*A(1,2)*A(1)*A*A(x+y)*A(p);
Local Gammas = D*g_(1,mu)*D(1)*g_(1,nu)*A*g5_(1);
Print;
.end
