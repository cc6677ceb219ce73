* A maximum or minimum that is assigned without a comparison: the last term has the extreme value.
Symbol k;
CFunction f;
Local F = sum_(k,1,400,f(k));
.sort
id f(k?$top) = f(k);
$low = -$top;
id f(k?) = k;
ModuleOption maximum $top;
ModuleOption minimum $low;
Print;
.sort
#message `$top' `$low'
.end
