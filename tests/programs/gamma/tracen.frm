* Contracted indices of each kind of dimension, repeated vectors, and indices that reach out of the trace.
Off Statistics;
Symbols d,d4,m;
Vectors p,q,r,s;
Indices a,b,c,z=0,m1=d,m2=d,m3=d,m4=d,t1=3,t2=3;
Index n1=d:d4;
Index n2=d:d4;
Tensor T;
Local Distinct = g_(1,a,b,c,p,q,r) + g_(1,p,q,r) + m*gi_(1) + g_(2,p,p);
Local Crossed = (g_(1,p)+m)*g_(1,m1)*(g_(1,q)-g_(1,r))*g_(1,m2,p,m3,q,m4,m1,r,m2,s,m3,m4)*(g_(1,p)+m);
Local Extra = g_(1,n1,p,n2,q,r,n1,s,n2) + g_(1,n1,n1,n2,p,q,n2);
Local Numbered = g_(1,t1,p,t2,q,t1,r,t2,s) + g_(1,a,p,q,b,a,r,b,s) + g_(1,z,p,z,q) + g_(1,1,p,1,2);
Local Open = g_(1,a,p,m1,b,q,m1)*T(a,b) + g_(1,a,b,p,q)*g_(2,a,b);
Local Dummy = g_(1,N2_?,p,N1_?,q,N2_?,r)*T(N1_?,N3_?,N3_?);
Tracen,1;
Print;
.end
