* A long set is searched by halves, and a repeated element has its first position.
Symbols a1,...,a30,x,n;
CFunctions f,g;
Set long:a30,...,a1,7,-3,a5,100;
Local F = f(a1)+f(a5)+f(a17)+f(a30)+f(7)+f(-3)+f(100)+f(8)+f(x)+f(a1+a2);
id f(x?long[n]) = g(x,n);
id f(x?!long) = g(x);
Print +s;
.end
