* Legendre polynomials from their generating function, up to an order that the run itself decides.
Off Statistics;
Symbols x,k,t(:6);
Local G = sum_(k,0,6,binom_(2*k,k)/4^k*(2*x*t-t^2)^k);
#$order = 0;
if ( count(t,1) > $order ) $order = count_(t,1);
Bracket+ t;
.sort
Drop G;
#do n = 0,`$order'
Local P`n' = G[t^`n'];
#enddo
Print;
.end
