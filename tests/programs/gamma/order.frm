* The order in which the terms of a trace appear.
Off Statistics;
Symbol d;
Vectors p,q,r,s;
Indices a,b,mu=d;
Local F = g_(1,6_,a,b,p,q,r,s) + g_(2,mu,p,q,mu,r,s) + g_(2,p,q,r,p,s,a);
Trace4,1;
Tracen,2;
Print "%t";
.end
