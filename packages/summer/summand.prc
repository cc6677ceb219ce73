#procedure hsReadSummand(SUM)
* Opens the sums that are of a known class. The factors become hsS, hsDen and hsTheta of hsUp
* or hsDown with a shift, and hsBino(r,s), which is bino(hsTop+r,hsUp+s).
id,once `SUM'(hsn?symbol_$hsVariable,hsa?,hsb?) = hsSum(hsa,hsb)*replace_(hsn,hsUp);
id hsSum(hsa?int_,hsb?int_) = hsSummed*sum_(hsk,hsa,hsb,hsArg(hsk));
id hsArg(hsk?) = replace_(hsUp,hsk);
if ( count(hsSum,1) );
    #call hsDropZeros(S)
    #call hsSplitSigns
    #call hsReadFactors
    #call hsCheckClass
    if ( count(hsOpen,1) );
        id hsUp^hsp?neg_ = hsDen(hsUp,0,-hsp);
        #call hsSetLimits
    else;
        #call hsWriteSummand
        id hsSum(hsa?,hsb?) = hsSum(hsa,hsb)*replace_(hsTop,hsb);
        id hsSum(hsa?,hsb?) = hsStays*`SUM'(hsUp,hsa,hsb)*replace_(hsUp,$hsVariable);
    endif;
endif;
#endprocedure

#procedure hsReadFactors
* In hsArg(function,x,x-hsUp,x-hsDown,...) an integer shows which kind of argument x is.
id S(R(?a),hsx?) = hsPart(S,hsx,?a);
id hsWord?{den,theta,hsGuard}(hsx?) = hsPart(hsWord,hsx);
repeat id hsSum(hsa?,hsb?)*hsPart(hsWord?,hsx?,?a) =
    hsSum(hsa,hsb)*hsArg(hsWord,hsx,hsx-hsUp,hsx+hsUp-hsb,?a);
id hsArg(S,hsx?,hsk?int_,hsy?,?a) = hsS(hsUp,hsk,?a);
id hsArg(S,hsx?,hsy?,hsk?int_,?a) = hsS(hsDown,hsk,?a);
id hsArg(S,hsx?,hsy?,hsk?,?a) = S(R(?a),hsx);
id hsArg(den,hsx?,hsk?int_,hsy?) = hsDen(hsUp,hsk,1);
id hsArg(den,hsx?,hsy?,hsk?int_) = hsDen(hsDown,hsk,1);
repeat id hsSum(hsa?,hsb?)*hsArg(den,hsx?,?a) =
    hsSum(hsa,hsb)*hsPart(hsx,-hsx-hsUp,hsUp-hsx-hsb);
id hsPart(hsx?,hsk?int_,hsy?) = -hsDen(hsUp,hsk,1);
id hsPart(hsx?,hsy?,hsk?int_) = -hsDen(hsDown,hsk,1);
id hsPart(hsx?,?a) = den(hsx);
id hsArg(hsWord?,hsx?,hsk?int_,hsy?) = hsTheta(hsUp,hsk);
id hsArg(hsWord?,hsx?,hsy?,hsk?int_) = hsTheta(hsDown,hsk);
id hsArg(hsWord?,hsx?,?a) = hsWord(hsx);
repeat id hsSum(hsa?,hsb?)*bino(hsn?,hsx?) =
    hsSum(hsa,hsb)*hsArg(hsn,hsx,hsn-hsb,hsx-hsUp,hsn-hsx-hsUp);
id hsArg(hsn?,hsx?,hsr?int_,?a,hsk?int_,?b) = hsBino(hsr,hsk);
id hsArg(hsn?,hsx?,?a) = bino(hsn,hsx);
#endprocedure

#procedure hsWriteSummand
* The inverse of hsReadFactors.
id hsS(hsn?,hsk?,?a) = S(R(?a),hsn+hsk);
id hsDen(hsn?,hsk?,hsp?) = den(hsn+hsk)^hsp;
id hsTheta(hsn?,hsk?) = theta(hsn+hsk);
id hsBino(hsr?,hsk?) = bino(hsTop+hsr,hsUp+hsk);
Multiply replace_(hsDown,hsTop-hsUp);
#endprocedure

#procedure hsCheckClass
* Multiplies by hsOpen if the sum can be done. For the test that the variable occurs nowhere
* else, the factors that are understood have hsFull in its place.
id hsUp^hsp? = hsFull^hsp;
id hsWord?{hsS,hsDen,hsTheta,sign}(hsUp,?a) = hsWord(hsFull,?a);
if ( occurs(hsUp) == 0 ) Multiply hsOpen;
Multiply replace_(hsFull,hsUp);
if ( match(hsS(hsn?,hsk?,?a,hsm?!int_,?b)) ) id hsOpen = 1;
if ( match(hsS(hsn?,hsk?,?a,0)) ) id hsOpen = 1;
if ( match(hsSum(hsa?!int_,hsb?)) && ( occurs(hsDown) || count(hsBino,1) ) ) id hsOpen = 1;
if ( match(hsSum(hsa?,inf)) && ( occurs(hsDown) || count(hsBino,1) ) ) id hsOpen = 1;
if ( count(hsBino,1) );
    if ( ( count(hsBino,1) > 1 ) || ( match(sign(hsUp)) == 0 ) ) id hsOpen = 1;
    if ( match(hsS(hsn?,hsk?,?a,hsm?neg_,?b)) ) id hsOpen = 1;
    if ( ( match(hsS(hsDown,?a)) || match(hsDen(hsDown,?a)) )
        && ( match(hsS(hsUp,?a)) || match(hsDen(hsUp,?a)) || ( count(hsUp,1) < 0 ) ) ) id hsOpen = 1;
endif;
#endprocedure

#procedure hsSetLimits
* Splits off the first and last terms of the sum, as hsAt(value of the variable), until on the
* whole range all thetas are 1, all denominators are positive, and so are the arguments of the
* harmonic sums (those of hsDown may reach 0). hsNeed(x) is a theta(x) that a limit asks for.
id hsS(hsn?,hsk?) = 1;
Multiply hsSummed;

* A symbolic lower limit gives the difference of two sums that start at an integer.
if ( match(hsSum(hsa?!int_,hsb?)) );
    Multiply hsPart(0);
    repeat id hsPart(hsa?)*hsDen(hsUp,hsk?,hsp?) = hsPart(max_(hsa,1-hsk))*hsNewDen(hsUp,hsk,hsp);
    id hsNewDen(?a) = hsDen(?a);
    id hsSum(hsa?,hsb?!{inf,}) = hsSum(hsa,hsb)*hsGuard(hsb-hsa+1);
    id hsPart(hsk?)*hsSum(hsa?,hsb?) = hsSum(hsk,hsb) - hsSum(hsk,hsa-1);
endif;
id hsSum(hsa?,hsb?) = hsFrom(hsUp,hsa)*hsFrom(hsDown,0)*hsTopIs(hsb);
if ( count(hsBino,1) && ( match(hsS(hsDown,?a)) || match(hsDen(hsDown,?a)) ) );
    #call hsReflect
endif;

id hsFrom(hsn?,hsa?) = hsFrom(hsn,hsa)*hsAim(hsn,hsa);
id hsDen(hsn?,hsk?,hsp?) = hsDen(hsn,hsk,hsp)*hsAim(hsn,1-hsk);
id hsWord?{hsS,hsTheta}(hsn?,hsk?,?a) = hsWord(hsn,hsk,?a)*hsAim(hsn,-hsk);
repeat id hsAim(hsn?,hsk?)*hsAim(hsn?,hsl?) = hsAim(hsn,max_(hsk,hsl));
id hsOpen*hsFrom(hsUp,hsa?)*hsFrom(hsDown,hsb?)*hsAim(hsUp,hsk?)*hsAim(hsDown,hsl?) =
    + sum_(hsr,hsa,hsk-1,hsAt(hsr)*hsNeed(hsTop-hsb-hsr))
    + sum_(hsr,hsb,hsl-1,hsAt(hsTop-hsr)*hsNeed(hsTop-hsr-hsk))
    + hsOpen*hsFrom(hsUp,hsk)*hsFrom(hsDown,hsl)*hsNeed(hsTop-hsl-hsk+1);
if ( count(hsOpen,1) );
    id hsTheta(?a) = 1;
    repeat id hsFrom(hsUp,hsa?)*hsS(hsUp,hsk?,?a) = hsFrom(hsUp,hsa)*hsMove(hsUp,hsk,delta_(hsa+hsk),?a);
    #call hsMoveSums
endif;
#endprocedure

#procedure hsReflect
* Runs the sum backwards, which exchanges hsUp and hsDown.
Multiply replace_(hsUp,hsDown,hsDown,hsUp);
id hsDown = hsTop-hsUp;
id sign(hsDown) = sign(hsTop)*sign(hsUp);
id hsBino(hsr?,hsk?) = hsBino(hsr,hsr-hsk);
#endprocedure
