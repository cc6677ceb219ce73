* From six matrices with gamma5, and ten without, a trace has several forms.
Off Statistics;
Symbol d;
Vectors p1,...,p8;
Indices a,b,c,e,mu=d;
Tensor T;
Local Six = g_(1,p4,p2,5_,p6,p1,p5,p3);
Local Odd = g_(1,6_,p3,a,p1,p6,p2,a,p5,p4);
Local Two = g_(1,7_,p3,a,p1,b,a,p2,p5,p4,b,p6);
Local Even = g_(1,5_,p1,a,p2,p3,p4,p5,a,p6,p7,p8);
Local Repeated = g_(1,5_,p2,p1,p3,p4,p1,p5,p6,p7);
Local Mixed = g_(1,5_,p2,p3,mu,a,b,mu,a,p1,p5,b);
Local Open = g_(1,5_,a,b,p1,c,e,p2)*T(a,b,c,e);
Local Ten = g_(1,p3,p1,p4,p8,p5,a,p2,p6,b,p7);
Trace4,1;
if (expression(Ten)) id p1.p2? = 0;
if (expression(Ten)) id p3.p4? = 0;
Print;
.end
