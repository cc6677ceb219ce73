* Sums with sign(j)*bino(N,j). All rest on  j*bino(n,j) = n*bino(n-1,j-1)  and on the duality
*     sum over j = 1..n of sign(j)*bino(n,j)*S(R(u),j)/j^p = -S(R(dual of p,u),n).

#procedure hsShiftBinomial
* Absorbs the powers of hsUp, or gives the binomial the shift of the denominator. The latter
* brings new factors, so hsEarlier sends the term to the next round.
repeat id hsUp*hsBino(hsr?,hsk?) = (hsTop+hsr)*hsBino(hsr-1,hsk-1) - hsk*hsBino(hsr,hsk);

* The range shrinks to where the binomial is not 0, and may thereby become empty.
id hsFrom(hsUp,hsa?)*hsFrom(hsDown,hsb?)*hsBino(hsr?,hsk?) =
    hsFrom(hsUp,max_(hsa,-hsk))*hsFrom(hsDown,max_(hsb,hsk-hsr))*hsBino(hsr,hsk)
    *hsNeed(hsTop+min_(hsr,1-max_(hsa,-hsk)-max_(hsb,hsk-hsr)));
id hsNeed(hsx?)*hsNeed(hsy?) = hsNeed(hsTop+min_(hsx-hsTop,hsy-hsTop));

id hsDen(hsUp,hsl?,hsp?)*hsBino(hsr?,hsk?) = hsDen(hsUp,hsl,hsp)*hsBino(hsr,hsk,hsl-hsk);
repeat id hsBino(hsr?,hsk?,hsl?pos_) = hsEarlier*(hsUp+hsk+1)*den(hsTop+hsr+1)*hsBino(hsr+1,hsk+1,hsl-1);
repeat id hsBino(hsr?,hsk?,hsl?neg_) = hsEarlier*(hsTop+hsr)*hsDen(hsUp,hsk,1)*hsBino(hsr-1,hsk-1,hsl+1);
id hsBino(hsr?,hsk?,0) = hsBino(hsr,hsk);
#endprocedure

#procedure hsSumBinomial
* The sum over i = hsUp+k from 1 to n is hsPart(n,term at 0); the terms outside the limits go.
id hsOpen*hsFrom(hsUp,hsa?)*hsFrom(hsDown,hsb?)*hsBino(hsr?,hsk?) =
    + hsPart(hsTop+hsr,delta_(hsa+hsk))*sign_(hsk)
    - hsBino(hsr,hsk)*(sum_(hsl,1-hsk,hsa-1,hsAt(hsl)) + sum_(hsl,hsk-hsr,hsb-1,hsAt(hsTop-hsl)));
if ( count(hsPart,1) );
    id sign(hsUp) = 1;
    id hsS(hsUp,hsk?,?a) = hsWord(?a);
    if ( count(hsWord,1) == 0 ) Multiply hsWord;
    id hsPart(hsn?,hsx?)*hsDen(hsUp,hsk?,hsp?)*hsWord(?a) = hsPart(hsn)*hsWord(hsp,?a);
    id hsPart(hsn?,hsx?)*hsWord = hsx*hsNeed(hsn) - hsNeed(hsn-1);

*   The dual exchanges all indices 0 and 1 but the last.
    ArgExplode hsWord;
    id hsWord(?a,1) = hsWord(?a,0);
    Transform,hsWord,replace(1,last)=(0,1,1,0);
    ArgImplode hsWord;
    id hsPart(hsn?)*hsWord(?a) = -S(R(?a),hsn);

*   Without a denominator the result is the difference of that sum at n and n-1.
    id hsPart(hsn?,hsx?)*hsWord(hsp?,?a) = -hsNeed(hsn-1)*den(hsn)^hsp*hsWord(hsn,?a);
    id hsWord(hsn?) = 1;
    id hsWord(hsn?,?a) = S(R(?a),hsn);
endif;
#endprocedure
