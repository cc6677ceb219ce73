* Each kind of word, under each option of #usedictionary.
Off statistics;
Symbols x,y,z;
CFunctions f,g;
Vectors p,q;
Index mu;
Tensor T;
#opendictionary words
  #add x: "XX"
  #add p: "PP"
  #add mu: "\mu"
  #add f: "FF"
  #add g(1,x): "g1x"
  #add T(p,mu): "Tpm"
  #add 1: "ONE"
  #add 2: "TWO"
  #add 3/4: "TQ"
  #add *: " "
  #add (2,3): "w(%#,%@)"
#closedictionary
Local F = 1 + 5/7*z + 1/7*z^2 + 3/2*z^3 + 2*x^2*p.q^2*p(1) + 3/4*f(x,2,-p,2*x+1,g(1,x),f)^2
        - 2/3*g(1,x)^2*y + 1/2*T(p,mu)/y + 2*x^y/(x+2);
#$a = 2*x*y^2;
.sort
#do option = {allnumbers,integersonly,nonumbers,numbersonly,novariables,variablesonly,nospecials,specialsonly,nofunwithargs,funwithargsonly,notinfunctions,$}
  #usedictionary words (`option')
  #write "`option': %E, %$, `$a'", F, $a
  #closedictionary
#enddo
#opendictionary words
  #add ^: "**"
#closedictionary
#usedictionary words (warnings)
Format C;
Print;
.sort
Format normal;
Drop F;
Local G = g(1)*z + g(2)*z^2 + g(3)*z^3 + g(4)*z^4;
ToPolynomial;
Print;
.end
