Symbols x,y,z; CFunctions f,g; Vectors p,q; Set outer:x,y;
Local F = (1+x+y+g(z))^2*(1+p.q);
Bracket+ x,p.q;
Print;
.sort
Skip F;
Local G = F[x]*F[1] + F[x^7];
Local H = f(termsin_(F),firstterm_(F),firstbracket_(F));
AntiBracket outer;
Print;
.sort
Drop G,H;
Keep Brackets;
Print "%t";
id y = 0;
Multiply f(termsinbracket_);
Bracket f,x;
.sort
Collect g;
Print "%t";
Print;
.sort
Collect g;
Print;
.end
