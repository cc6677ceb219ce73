#procedure summer(DEPTH)
* Does the nested sums sum1(j1,a,b), ..., innermost (of the highest number) first.
#do hslevel = `DEPTH',1,-1
    #call hsDoSum(sum`hslevel')
#enddo
#call hsTidy
#endprocedure

#procedure summit()
* Does sum(j,a,b). An argument of the summand may be written in two parts, as in den(N,-j).
if ( count(sum,1) );
    id S(R(?a),hsx?,hsy?) = S(R(?a),hsx+hsy);
    id den(hsx?,hsy?) = den(hsx+hsy);
    id sign(hsx?,hsy?) = sign(hsx+hsy);
    id theta(hsx?,hsy?) = theta(hsx+hsy);
endif;
#call hsDoSum(sum)
#call hsTidy
#endprocedure

#procedure hsDoSum(SUM)
* While a sum is being done its term has the factor hsOpen, the variable is hsUp, the upper
* limit hsTop, and hsDown is hsTop-hsUp. hsTopIs(b) remembers the limit. The sum runs over
* hsUp >= a and hsDown >= t, given as hsFrom(hsUp,a)*hsFrom(hsDown,t).
#call hsReadSummand(`SUM')
ModuleOption local $hsVariable;
.sort:summand;
#do hsagain = 1,1
    if ( count(hsOpen,1) );
        #call hsReduce
        if ( count(hsOpen,1) ) Redefine hsagain "0";
    endif;
    .sort:reduce;
#enddo
if ( count(hsTopIs,1) );
    #call hsConvolute
    if ( count(hsAt,1) );
        #call hsWriteSummand
        id hsAt(hsx?) = replace_(hsUp,hsx);
    endif;
    if ( match(hsTopIs(inf)) ) id hsNeed(hsx?) = 1;
    id hsNeed(hsx?) = hsGuard(hsx);
    id hsTopIs(hsx?) = replace_(hsTop,hsx);
    #call hsEvaluate
endif;
.sort:summed;
#endprocedure

#procedure hsEvaluate
* Works out the functions of integers, and the binomials that are polynomials.
id hsGuard(hsk?int_) = theta_(hsk);
id theta(hsk?int_) = theta_(hsk);
id bino(hsn?,hsx?) = hsChoose(hsn,hsx,hsn-hsx);
id hsChoose(hsn?,?a,hsk?neg_,?b) = 0;
id hsChoose(hsn?,?a,hsk?pos0_,?b) = hsChoose(hsn,hsk)*invfac_(hsk);
repeat id hsChoose(hsn?,hsk?pos_) = hsn*hsChoose(hsn-1,hsk-1);
id hsChoose(hsn?,0) = 1;
id hsChoose(hsn?,hsx?,hsy?) = bino(hsn,hsx);
#call subesses(S)
id den(hsk?pos_) = 1/hsk;
id den(hsk?neg_) = 1/hsk;
#call hsSplitSigns
#endprocedure

#procedure hsTidy
* Brings the terms whose sums are all done to a unique form: single sums of unshifted symbols,
* partial fractions, and one theta for each symbol, which is taken to be at least 0.
if ( count(hsSummed,1) && ( count(hsStays,1) == 0 ) );
    #call hsEvaluate
    #call hsSynchronize(S,symbol_)
    Multiply hsOpen;
endif;
id hsSummed = 1;
id hsStays = 1;
.sort:synchronize;
if ( count(hsOpen,1) );
    id den(hsx?) = hsArg(hsx);
    SplitArg,(1),hsArg,hsGuard;
    id hsArg(hsn?symbol_) = hsDen(hsn,0,1);
    id hsArg(hsn?symbol_,hsk?int_) = hsDen(hsn,hsk,1);
    id hsArg(hsx?,hsy?) = den(hsx+hsy);
    id hsArg(hsx?) = den(hsx);
    #call hsPartialFractions
    id hsDen(inf,?a) = 0;
    id hsDen(hsn?,hsk?,hsp?) = den(hsn+hsk)^hsp;
    id hsGuard(inf,?a) = 1;
    id hsGuard(hsn?symbol_) = 1;
    id hsGuard(hsn?symbol_,hsk?pos_) = 1;
    repeat id hsGuard(hsx?,hsk?)*hsGuard(hsx?,hsl?) = hsGuard(hsx,min_(hsk,hsl));
    id hsGuard(hsx?,hsk?) = hsGuard(hsx+hsk);
    #call basis(S)
    id hsOpen = 1;
endif;
repeat id hsGuard(hsx?)^2 = hsGuard(hsx);
id hsGuard(hsx?) = theta(hsx);
.sort:tidy;
#endprocedure
