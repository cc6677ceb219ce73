* Shifted arguments. With an integer k, hsS(n,k,indices) is S(R(indices),n+k) and hsDen(n,k,p)
* is den(n+k)^p.

#procedure synchronize(SUM)
* Takes the integer shift out of arguments, for n >= 0:
*     S(R(1),n+1) = S(R(1),n) + den(n+1)
#call hsSynchronize(`SUM',)
id hsGuard(hsx?) = theta(hsx);
#endprocedure

#procedure hsSynchronize(SUM,SET)
* The same, for those n that are in SET. hsGuard is a theta that summer has brought in.
#call hsDropZeros(`SUM')
id `SUM'(R(hsm?int_,?a),hsx?) = hsArg(hsx,R(hsm,?a));
SplitArg,(1),hsArg,1;
id hsArg(hsn?`SET',hsk?pos_,R(?a)) = hsMove(hsn,hsk,-hsk,?a);
id hsArg(hsn?`SET',hsk?neg_,R(?a)) = hsMove(hsn,hsk,-hsk,?a)*hsGuard(hsn+hsk);
id hsArg(hsn?,hsk?,R(?a)) = `SUM'(R(?a),hsn+hsk);
id hsArg(hsn?,R(?a)) = `SUM'(R(?a),hsn);
#call hsMoveSums
id hsS(hsn?,0,?a) = `SUM'(R(?a),hsn);
id hsNewDen(hsn?,hsk?,hsp?) = den(hsn+hsk)^hsp;
#endprocedure

#procedure hsMoveSums
* hsMove(n,k,l,indices) is hsS(n,k,indices), to be written with shift k+l. Each step splits off
* the outermost term of the sum; its denominator is marked as new.
repeat;
    id hsMove(hsn?,hsk?,hsl?) = 1;
    id hsMove(hsn?,hsk?,hsl?pos_,hsm?,?a) = hsMove(hsn,hsk+1,hsl-1,hsm,?a)
        - hsSign(hsm,hsn,hsk+1)*hsNewDen(hsn,hsk+1,abs_(hsm))*hsMove(hsn,hsk+1,hsl-1,?a);
    id hsMove(hsn?,hsk?,hsl?neg_,hsm?,?a) = hsMove(hsn,hsk-1,hsl+1,hsm,?a)
        + hsSign(hsm,hsn,hsk)*hsNewDen(hsn,hsk,abs_(hsm))*hsMove(hsn,hsk,hsl,?a);
endrepeat;
id hsMove(hsn?,hsk?,0,?a) = hsS(hsn,hsk,?a);
id hsSign(hsm?pos_,?a) = 1;
id hsSign(hsm?,hsn?,hsk?) = sign(hsn)*sign_(hsk);
id sign(hsn?)^2 = 1;
#endprocedure

#procedure hsPartialFractions
* Leaves at most one hsDen for each n, and no positive power of n beside it.
repeat;
    repeat id hsDen(hsn?,hsk?,hsp?)*hsDen(hsn?,hsk?,hsq?) = hsDen(hsn,hsk,hsp+hsq);
    id,once hsDen(hsn?,hsk?,hsp?)*hsDen(hsn?,hsl?,hsq?) =
        hsPart(hsn,hsk,hsp,hsq,hsl-hsk) + hsPart(hsn,hsl,hsq,hsp,hsk-hsl);
    id hsPart(hsn?,hsk?,hsp?,hsq?,hsx?) = sum_(hsr,1,hsp,
        sign_(hsp-hsr)*binom_(hsp+hsq-hsr-1,hsq-1)*hsx^(hsr-hsp-hsq)*hsDen(hsn,hsk,hsr));
endrepeat;
repeat id hsn?*hsDen(hsn?,hsk?,hsp?pos_) = hsDen(hsn,hsk,hsp-1) - hsk*hsDen(hsn,hsk,hsp);
id hsDen(hsn?,hsk?,0) = 1;
#endprocedure

#procedure hsSplitSigns
* sign(N-j+1) becomes -sign(N)*sign(j).
id sign(hsx?) = hsSign(hsx);
SplitArg hsSign;
ChainOut hsSign;
id hsSign(hsk?int_) = sign_(hsk);
id hsSign(hsx?) = hsSign(hsx,-hsx,hsx/2,-hsx/2);
id hsSign(hsx?,hsn?symbol_,?a) = sign(hsn);
id hsSign(hsx?,hsy?,?a,hsn?symbol_,?b) = 1;
id hsSign(hsx?,?a) = sign(hsx);
id sign(hsn?)^2 = 1;
#endprocedure
