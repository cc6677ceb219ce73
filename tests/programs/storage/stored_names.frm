* A statement that uses a stored expression declares its variables for the statements after it.
Off statistics;
Symbols a,e,c;
CFunctions f,h;
Vector p;
Global M = e*f(c) + a;
Global N = h(p);
.store
Off statistics;
AutoDeclare Symbol k;
Local P = M/4;
Local Q = k*e;
id e = k;
Multiply N;
id h(p?) = p.p;
Bracket c,f;
Print;
.end
