* An index as the variable of a sum, and the place of a wildcard in its set kept in a $-variable.
#: OldOrder on
Off statistics;
Vectors k,l;
Indices al,be;
CFunction range,mark;
Tensor stress;
Symbols first,last,u,v,w,place;
Local Plain = sum_(al,0,3,k(al)*l(al)) + sum_(al,1,2,stress(al,be)*mark(al)) + sump_(al,0,2,k(al));
Local Bound = range(1,2) + sum_(al,0,w,k(al));
id range(first?,last?) = sum_(al,first,last,k(al)*d_(al,be));
Multiply replace_(w,1);
* OldOrder lets a declaration and a definition follow a statement.
Set letters:u,v;
Local Place = range(v);
if (match(range(u?letters[place$place]))) Multiply mark($place);
Print;
ModuleOption local $place;
.end
