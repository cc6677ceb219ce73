#procedure invmel(S,N,H,x)
* The inverse of hmellin, for products of S(R(...),N), or of S(R(...),N+k) with one k, and sign_(N).
* A term without x in the result stands for a multiple of delta(1-x).
#call basis(`S')
id `S'(R,hpln?) = 1;
.sort:basis;
Symbols [1-`x'],[1+`x'];
if (match(`S'(R(?a,hpla?!int_,?b),hpln?)) || match(`S'(R(?a,0),hpln?)));
    #call hplrefuse(invmel,a last index 0 or an index other than an integer)
endif;
id `S'(R(?a),hpln?) = hplState(hpln-(`N'),?a);
id,once hplState(hplk?int_,?a) = hplShift(hplk)*hplSum(?a);
id hplState(hplk?,?a) = `S'(R(?a),`N'+hplk);
id sign(`N') = sign_(`N');
id sign_(`N') = hplWord;
if (occurs(`N'));
    #call hplrefuse(invmel,this dependence on `N')
endif;
id hplWord = sign_(`N');
* Each sum is, up to a sign, the only one of the highest weight in the transform of one kernel H(w,x)/(1-s*x).
* Adding that kernel and subtracting its transform leaves sums of lower weight for the next round.
#do hplagain = 1,1
    id hplSum(?a) = hplSum(?a) - hplWord(R(?a),1);
*   The word s w is built from the right: an index gives its zeros, then the product of the signs so far.
    repeat;
        id hplWord(R(?b,hpla?{-1,1}),hplb?,?a) = hpla*hplb*hplWord(R(?b),hpla*hplb,hpla*hplb,?a);
        id hplWord(R(?b,hpla?!{-1,1}),hplb?,?a) = -hplWord(R(?b,hpla-sig_(hpla)),hplb,0,?a);
    endrepeat;
    id hplWord(R,hplb?,?a) = hplKernel(?a) - hplMellin(?a);
    #call hplmoments
    if (match(hplSum(?a)*hplOne(?b))) redefine hplagain "0";
    .sort:invmel;
#enddo
id hplKernel(1,?a)*hplShift(hplk?) = `x'^hplk*`H'(R(?a),`x')/[1-`x'];
id hplKernel(-1,?a)*hplShift(hplk?) = sign_(`N')*sign_(hplk)*`x'^hplk*`H'(R(?a),`x')/[1+`x'];
id hplShift(hplk?) = 1;
id `H'(R,`x') = 1;
id sign_(`N')^2 = 1;
#call hcompress(`H',`x')
#call hplregularise(0)
#call hpllookup
#endprocedure
