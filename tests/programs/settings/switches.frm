* Settings go back to those of the last .global at .store, and to the first ones at .clear.
Symbols x,y;
Nwrite stat;
On compress,gzip,4; On fewerstats 0; Off threads,parallel; ThreadBucketSize 100;
.global
On highfirst;
Local F = (1+x+y)^2;
Print;
.store
Local F = (1+x+y)^2;
#$n = 0;
$n = $n+1;
Print;
ModuleOption noparallel,sum,$n;
.sort
On powerfirst; On statistics;
InParallel F;
Print;
.clear
CFunction x;
Local F = x(1);
Print;
.end
