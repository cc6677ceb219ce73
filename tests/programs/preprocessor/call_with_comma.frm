* After `#call name,` the rest of the line is one argument. A full stop after a symmetry is passed over.
#procedure show(text)
  #message <`text'>
#endprocedure
#procedure through(?call)
  #call `?call'
#endprocedure
#call show,1
#call show ,a,f(b,c)
#call through(show,{2*7})
#call through(show(x))
Off statistics;
Off allwarnings;
Symbols x,y;
CFunction Cycle(cyclic). f;
ExtraSymbols array,Ab12;
Local F = Cycle(2,1)*x + f(y);
ToPolynomial;
Print;
.end
