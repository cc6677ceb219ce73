* What each ModuleOption makes of the $-variables that several workers assign.
Symbols x,y,z,n;
CFunctions f,g;
Local F = (1+x+2*y-z)^9*(f(1)+f(2)+f(3));
Local G = (x-y)^12*f(7);
.sort
#$count = 100;
#$poly = z;
#$top = -5;
#$low = 1000;
#$untouched = 7;
$count = $count+1;
if ( count(x,1) == 8 ) $poly = $poly+y^count_(y,1);
$degree = count_(x,1,y,2);
if ( $degree > $top ) $top = $degree;
$shifted = $degree+3;
if ( $shifted < $low ) $low = $shifted;
if ( count(n,1) ) $untouched = 0;
id f(n?$last) = f(n)*g($degree);
ModuleOption sum $count,$poly;
ModuleOption maximum $top,$untouched;
ModuleOption minimum $low;
ModuleOption local $degree,$shifted,$last;
.sort
#write "%$; %$; %$; %$; %$; %$; %$",$count,$poly,$top,$low,$untouched,$degree,$last
* Without an option the module must see the terms in order.
#$count = 0;
$count = $count+1;
Multiply n^($count);
id n^3 = 1;
id g(?a) = 1;
id x = 1; id y = 2; id z = 3;
.sort
Multiply 1+n+n^2;
ModuleOption noparallel;
Print;
.end
