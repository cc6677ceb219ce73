* Which match is taken where a pattern fits in several ways.
Off Statistics;
Symbols a,b,c,n,m,x;
Vectors p,q,u,v;
Indices i,j,k,mu,nu,ro,i1=0,i2=0,i3=0,i4=0;
CFunctions R,f,g,h,s1(symmetric),s2(symmetric),s3(symmetric),s4(symmetric),c1(cyclic),r1(rcyclic),r2(rcyclic);
Local Nested = s1(1,2,3,4,x+1,f(1));
Local Bound = s2(1,2,3,4,5,6)*g(5);
Local Fixed = s3(mu,nu,ro,p,1);
Local Rings = r1(1,2,3,4) + r2(1,2,5) + c1(1,2,3,2,4);
Local Gamma = g_(1,p,q);
id s1(a?,b?,c?,n?,x+1,f(m?)) = R(a,b,c,n);
id s2(a?,b?,c?,n?,m?,x?)*g(m?) = R(a,b,c,n,x);
id s3(i?,j?,k?,p,a?) = R(i,j,k);
id r1(3,?a,c?) = R(?a,0,c);
id r2(?a,b?,2) = R(?a,0,b);
id c1(?a,2,b?) = R(?a,0,b);
id disorder g_(1,u?,v?) = R(u,v);
Print;
.sort
Drop;
Local TooFewLeft = s4(1,2)*h(3)*s4(4,5,6);
id f?(?a)*s4(a?,b?) = R(?a,0,a,b);
Print;
.sort
Drop;
Local InSet = d_(i1,i2)*d_(i1,i3);
id d_(i1,i?{i1,i3}) = R(i);
Print;
.sort
Drop;
Local Pairs = d_(i1,i2)*d_(i1,i3)*d_(i1,i4) + d_(i1,i4)*d_(i2,i4)*d_(i3,i4);
id once d_(i3,i?)*d_(i1,i4) = R(i);
Print;
.end
