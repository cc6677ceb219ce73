#procedure hsReduce
* One round of work on an open sum. It leaves one denominator at most and shifts the harmonic
* sums to match it. Where this brings new denominators the sums have become less deep, and the
* next round goes on; all other terms are summed.
id hsNewDen(?a) = hsDen(?a);
#call hsOneDenominator
if ( count(hsBino,1) );
    #call hsShiftBinomial
endif;
if ( count(hsEarlier,1) == 0 );
    id hsDen(hsn?,hsk?,hsp?) = hsDen(hsn,hsk,hsp)*hsAim(hsn,hsk);
    if ( match(hsAim(hsUp,hsk?)) == 0 ) id hsBino(hsr?,hsk?) = hsBino(hsr,hsk)*hsAim(hsUp,hsk);
    if ( match(hsAim(hsUp,hsk?)) == 0 ) id,once hsS(hsUp,hsk?,?a) = hsS(hsUp,hsk,?a)*hsAim(hsUp,hsk);
    if ( match(hsAim(hsDown,hsk?)) == 0 ) id,once hsS(hsDown,hsk?,?a) = hsS(hsDown,hsk,?a)*hsAim(hsDown,hsk);
    repeat id hsAim(hsn?,hsl?)*hsS(hsn?,hsk?,?a) = hsAim(hsn,hsl)*hsMove(hsn,hsk,hsl-hsk,?a);
    id hsAim(?a) = 1;
    #call hsMoveSums
    #call hsSignOfDown
    if ( count(hsNewDen,1) == 0 );
        repeat;
            id,once hsS(hsn?,hsk?,?a)*hsS(hsn?,hsk?,?b) = hsWord(?a)*hsWord(?b)*hsAim(hsn,hsk);
            Stuffle,hsWord-;
            id hsWord(?a)*hsAim(hsn?,hsk?) = hsS(hsn,hsk,?a);
        endrepeat;
        if ( count(hsBino,1) );
            #call hsSumBinomial
        elseif ( count(hsDen,1) );
            #call hsSumDenominator
        else;
            #call hsSumByParts
        endif;
    endif;
endif;
id hsEarlier = 1;
#endprocedure

#procedure hsSignOfDown
id sign(hsDown) = sign(hsTop)*sign(hsUp);
id sign(hsn?)^2 = 1;
#endprocedure

#procedure hsOneDenominator
* Leaves either one hsDen or a power of hsUp.
#call hsPartialFractions
id hsDen(hsUp,hsk?,hsp?)*hsDen(hsDown,hsl?,hsq?) =
    hsPart(hsUp,hsk,hsp,hsq,hsk+hsl) + hsPart(hsDown,hsl,hsq,hsp,hsk+hsl);
id hsPart(hsn?,hsk?,hsp?,hsq?,hsl?) = sum_(hsr,1,hsp,
    binom_(hsp+hsq-hsr-1,hsq-1)*den(hsTop+hsl)^(hsp+hsq-hsr)*hsDen(hsn,hsk,hsr));
repeat id hsUp*hsDen(hsDown,hsk?,hsp?pos_) = (hsTop+hsk)*hsDen(hsDown,hsk,hsp) - hsDen(hsDown,hsk,hsp-1);
id hsDen(hsn?,hsk?,0) = 1;
#endprocedure

#procedure hsSumByParts
* For a summand g(j)*W(j), with g = j^p or sign(j)*j^p and G(j)-G(j-1) = g(j), the sum is
*     G(b)*W(b) - G(a-1)*W(a-1) - sum of G(j-1)*(W(j)-W(j-1)).
* hsPower(p) is G, and hsEarlier asks for W(j-1).
id hsOpen*hsUp^hsp?*hsFrom(hsUp,hsa?)*hsFrom(hsDown,hsb?) = hsPower(hsp)*(hsAt(hsTop-hsb) - hsAt(hsa-1))
    - hsOpen*hsFrom(hsUp,hsa)*hsFrom(hsDown,hsb)*(hsPower(hsp) - hsUp^hsp)*(1 - hsEarlier);
id sign(hsUp)*hsPower(hsp?) = sign(hsUp)*sum_(hsr,1,hsp+1,
    (2^hsr-1)*bernoulli_(hsr)*fac_(hsp)*invfac_(hsp+1-hsr)*hsUp^(hsp+1-hsr));
id hsPower(hsp?) = sum_(hsr,0,hsp,bernoulli_(hsr)*fac_(hsp)*invfac_(hsp+1-hsr)*hsUp^(hsp+1-hsr));
if ( count(hsEarlier,1) );
    id hsS(hsUp,hsk?,?a) = hsMove(hsUp,hsk-1,1,?a);
    id hsS(hsDown,hsk?,?a) = hsMove(hsDown,hsk+1,-1,?a);
    #call hsMoveSums
    #call hsSignOfDown
endif;
#endprocedure
