* The bare name of a function to a negative power is no denominator.
Off statistics;
Functions A,B;
CFunctions f,g;
Symbols x,y,n;
Local F1 = x/A^2*B + f^-1 + y/f;
Local F2 = 1/(A^2) + x/A(x)^2 + y/f^-2 + f^n;
Local F3 = g(f,2) + g(f,-2)*f + g(f,0) + g(f,-1,1);
id g(f?,n?) = f^n;
id g(f?,n?,1) = x/f^n;
Print;
.sort
id f?^-2*f? = x/f;
id 1/A^2 = y;
Print;
.end
