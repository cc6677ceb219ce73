* After #optimize a bracket holds one name or number, so that a factor may be written before it.
Off statistics;
Symbols x,a,b,c;
Format O2;
Local F = a + 7*b*c + x*(3*a*b - 2*a*c + 5*b^2) + 2*x^2*a*b - x^3*c + 5*x^4;
Bracket x;
.sort
#optimize F
Format O0;
Bracket x;
.sort
#do i = 0,4
  #$inside = F[x^`i'];
  #$size = termsin_($inside);
  #$inside = $inside^2;
  #inside $inside
    DropSymbols;
  #endinside
  #write "bracket `i' has %$ term, with the squared coefficient %$", $size, $inside
#enddo
.end
