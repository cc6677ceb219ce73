* $-variables that patterns set, and that help to spell them.
Off statistics;
Symbols x,y,z,a,b,c,n,m;
Vectors p,q,r,s,u,v;
Indices mu,nu,ro,si,al,be;
CFunctions f,g,h,fs(symmetric),fa(antisymmetric),fc(cyclic),fr(rcyclic);
Functions A,B,C;
Tensors T,U,Ts(symmetric),Ta(antisymmetric),Tc(cyclic);
Set xyz:x,y,z;
Set abc:a,b,c;
Set pqr:p,q,r;
Set negated:-p,-q,-r;
Set fgh:f,g,h;
Set ABC:A,B,C;

Local E1 = f(1)*f(2);
Local E2 = f(1,2)*g(1,2,3);
Local E3 = f(x)*g(x);
Local E4 = f(2)*x^5+f(3)*x^7;
Local E5 = f(1)*f(2)*x^3;
Local E6 = x^3/y^5;
Local E7 = f(p,q)*f(q,r);
Local E8 = f(1)*fs(1,2);
.sort

if (expression(E1));
  id f(n?$k)=g($k);
endif;
if (expression(E2));
  id f(?a$k)=1;
  id g($k,n?)=h(n);
endif;
if (expression(E3));
  id f(a?$k)=1;
  also g($k)=h;
endif;
if (expression(E4));
  if (match(f(n?$k))) id x^$k=y;
endif;
if (expression(E5));
  $k=f(1)*x;
  id $k=y;
endif;
if (expression(E6));
  $k=x/y;
  id $k^n?=z^n;
endif;
if (expression(E7));
  $k=term_;
  id all $k*replace_(p,p?,q,q?,r,r?)=g(p,q,r);
endif;
if (expression(E8));
  id f(n?$k)=1;
  id fs(m?,$k)=g(m);
endif;
Print;
.end
