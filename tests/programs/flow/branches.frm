Off Statistics;
S x,y,z,n; V p,q; CF f,g; CT T;
L F = (1+2*x+f(y)+p.q/3+T(p))^3;
if ( count(x,1,f,2) > 4 ); Discard;
elseif ( match(f(n?)) && (coefficient > 3) ); Multiply z;
elseif ( count(p,1) == multipleof(2) || occurs(y) ); Multiply z^2;
else; Multiply z^3;
endif;
$k = count_(x,1,p.q,1);
switch $k;
  case 0; Multiply g(0);
  case 1; Multiply g(1); break;
  default; Multiply g($k);
endswitch;
Print +s;
.end
