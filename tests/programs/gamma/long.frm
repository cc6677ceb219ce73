* Traces in d dimensions with twelve and fourteen vectors among crossing indices.
Symbols d,k;
Dimension d;
Vectors p,q,r;
Indices a,b,c,e,f,h;
Local Twelve = g_(1,p,a,q,b,r,c,p,e,q,f,r,h,q,a,p,b,r,c,q,e,r,f,p,h);
Local Fourteen = g_(1,p,a,q,b,r,c,p,e,q,f,r,h,q,a,p,r,b,p,c,q,e,r,f,p,h,q);
Tracen,1;
.sort
id p.q = 2; id q.r = 3; id p.r = -5;
id p.p = 7; id q.q = 11; id r.r = -1;
Print;
.end
