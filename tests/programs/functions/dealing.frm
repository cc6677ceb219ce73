* distrib_, perm_, partitions_, putfirst_ and reverse_, and the order in which they generate terms.
Off statistics;
Symbols x,y,z,a;
Functions A,B,C;
CFunctions f,g;
Local Distrib = distrib_(0,0,A,B,x,x,y) + distrib_(-1,2,A,B,x,y,z,a) + distrib_(2,2,A,C,x,x,y,y)
    + distrib_(-2,1,B,C,x,y+1,z) + distrib_(1,3,A,B,x,y);
Local Perm = perm_(A,x,y,z) + perm_(1,B,x,y,z,a) + perm_(C);
Print "%t";
.sort
Drop;
Local Parts = partitions_(3,A,1,B,2,C,1,x,y,z,a);
Local Twins = partitions_(0,f,2,x,x,y,y,z,a) + partitions_(3,g,1,g,2,g,0,x,y,x,a);
Local Mixed = f(x,1/2,1,x+y,-9);
Local Stuck = partitions_(2,f,2,g,2,x,y,z) + distrib_(3,1,f,g,x) + putfirst_(f,3,x,y);
Local Others = distrib_(1,1,f,dummy_,x,y) + f(nargs_,term_)
    + putfirst_(f,3,x,y,z,a) + g(0,reverse_(1,x+y,reverse_(2,3)));
If (expression(Mixed)) Identify f(?a) = partitions_(2,f,1,g,0,?a);
Print;
.end
