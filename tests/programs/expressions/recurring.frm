* A statement that recurs sees each module's expressions, order and metric.
Off statistics;
Symbols x,y; CFunctions f,g;
Local A = x;
Local F = f;
.sort
#do i = 1,6
#if `i' == 4
On highfirst;
#elseif `i' == 6
FixIndex 1:-1;
#endif
if (expression(A)) Multiply 1+y;
id f = f+g(A,termsin_(A));
id f = f+g(1+x+y,d_(1,1));
Print F;
.sort
id g(?a) = 0;
.sort
#enddo
.end
