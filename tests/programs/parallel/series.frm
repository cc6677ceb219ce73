* Long products under a highest power: by degrees of the limited symbol, or by all exponents where it has few.
Symbols x(:41),y(:3),a,b,k,l;
Local A = sum_(k,-2,38,sum_(l,0,24,x^k*a^l*(k+3*l+2^70)/(l+1)));
Local B = sum_(k,1,40,sum_(l,0,22,x^k*b^l*a^k*(k-l)));
Local C = sum_(k,0,3,y^k*(1+a+b+k)^20);
.sort
Drop A,B,C;
Local AB = x^3*A*(B+1);
Local CC = C*(C-y);
id b = 1;
.sort
id a = 2; id x = -1;
Print;
.end
