* Which loop is taken, and in which direction, in small and in large graphs.
Off Statistics;
Symbols x,y;
Vectors p1,...,p6;
Indices i1,...,i15;
CFunctions f(antisymmetric),out;
Tensor t(antisymmetric);
Local Small = f(i1,i4,i8)*f(i1,i5,i6)*f(i2,i3,i9)*f(i3,i5,i7)*f(i4,i7,i9);
Local Legs = f(i1,i2,x+y)*f(i1,i2,p1);
Local Tree = f(i1,i2,i3)*f(i3,i4,i5);
Local Large = t(i7,i5,i6)*t(i10,i6,i1)*t(i2,i9,i1)*t(p3,i3,p1)*t(i9,p2,i4)*t(i5,i3,i8)*t(i8,i10,p6)
  *t(p5,i2,p4)*t(i4,i7,p1);
Local Loose = t(i1,i8,i10)*t(i1,i12,i15)*t(i2,i3,i4)*t(i3,i9,i14)*t(i5,i6,i14)*t(i5,i7,i13)*t(i6,i7,i10)
  *t(i11,i13,i15);
Local Four = t(i1,i2,p1,p2)*t(i1,i2,p3,p4)*t(i3,i4,p1,i5)*t(i3,i4,p2,i6);
if (findloop(f,arguments=3,loopsize<3)) Multiply y;
ReplaceLoop f,arguments=3,loopsize=all,outfun=out;
ReplaceLoop t,a=3,l<6,o=out;
ReplaceLoop t,arg=4,loop=2,out=out,include=i4;
Print;
.end
