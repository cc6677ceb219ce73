* dimension_ adds up the dimensions that symbols were declared with.
Off statistics;
Symbols s{d=2},mass#r{d=1}(:4),length{d=-1},plain;
Vector k{d=1};
CFunction amplitude{d=3},tag;
Local F = (s + mass*length + plain/length)^2 + amplitude(s,k)*k.k/mass;
$d = dimension_;
Print "%t has dimension %$", $d;
Multiply tag + dimension_;
ModuleOption local $d;
.sort
Symbol late{d=5};
Multiply late;
Multiply tag + dimension_;
Bracket tag;
Print;
.end
