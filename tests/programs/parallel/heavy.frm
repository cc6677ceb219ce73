* One term does nearly all the work: by a power, a product, a chain of statements, a recursion and a trace.
Symbols a,b,c,d,e,n,x;
CFunctions f,g;
Vectors p1,...,p8;
Local Power = 1+x+(a+b+c+d+e+g(1))^11;
Local Product = x+(1+a+b+c)^15*(2+a-b+c)^15;
Local Sums = <(g(1)+a+1)>*...*<(g(7)+a+7)>;
Local Chain = x+f(0);
Local Recursion = x+f(13,13);
Local Trace = <(g_(1,p1)+a)>*...*<(g_(1,p8)+a)>;
#do i = 0,9
id f(`i') = f({`i'+1})*(g(`i')+b);
#enddo
repeat id f(n?pos_,x?pos_) = f(n-1,x)*a + f(n,x-1)*b;
Trace4,1;
.sort
#do F = {Power,Product,Sums,Chain,Recursion,Trace}
#$terms = termsin_(`F');
#write "`F' has %$ terms",$terms
#enddo
id p1?.p2? = 2;
id g(n?) = n+2;
id f(?a) = nargs_(?a);
id a = b+c+1;
id b = c-2;
id c = 2; id d = 1; id e = -1;
Print;
.end
