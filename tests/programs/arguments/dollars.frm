* $-variables name functions, terms, ranges and cycles; and which statements make a repeat go round.
Off statistics;
Symbols x,y,n;
CFunctions f,g,cycle;
Local F = f(1,2)*f(3)*cycle(1,3) + f(4)*f(5,6+x+y)*cycle(3,2,1);
Identify cycle(?a$cycle) = 1;
$name = f;
$n = 1;
$term = x;
Shuffle $name;
Transform f,permute($cycle);
Transform f,reverse($n,last-$n),cycle(1,last)=-$n,replace(1,last)=(3,$term);
SplitArg ($term) f;
ModuleOption local $cycle,$name,$n,$term;
Print;
.sort
Drop;
Local G = f(y,x) + g(x+y) + cycle(1,2);
$n = 0;
Repeat;
    $n = $n + 1;
    Symmetrize f;
    SplitArg g;
    ChainOut cycle;
EndRepeat;
Multiply n^$n;
ModuleOption local $n;
Print;
.end
