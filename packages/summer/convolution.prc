* hsConv(n,R,R(m,u),R(v)) is the sum over i = 1..n of sig(m)^i/i^|m| * S(R(u),i) * S(R(v),n-i).
* Indices in the first R stand for further sums around it, as they do in a harmonic sum.

#procedure hsSumDenominator
* With i = hsUp+k, the sum is an hsConv less the terms that lie outside the limits.
if ( match(hsDen(hsDown,?a)) );
    #call hsReflect
endif;
if ( match(hsS(hsDown,?a)) == 0 ) id hsFrom(hsDown,hsb?) = hsFrom(hsDown,hsb)*hsS(hsDown,-hsb);
id hsOpen*hsFrom(hsUp,hsa?)*hsFrom(hsDown,hsb?)*hsDen(hsUp,hsk?,hsp?)*hsS(hsDown,hsl?,?b) =
    + hsPart(hsk,hsp)*hsConv(hsTop+hsk+hsl,R(?b))
    - hsDen(hsUp,hsk,hsp)*hsS(hsDown,hsl,?b)
        *(sum_(hsr,1-hsk,hsa-1,hsAt(hsr)) + sum_(hsr,-hsl,hsb-1,hsAt(hsTop-hsr)));
id hsS(hsn?,hsk?) = 1;
id hsPart(hsk?,hsp?)*sign(hsUp) = hsPart(hsk,-hsp)*sign_(hsk);
id hsPart(hsk?,hsp?)*hsS(hsUp,hsk?,?a) = hsPart(hsk,hsp,?a);
id hsPart(hsk?,?a)*hsConv(hsn?,R(?b)) = hsConv(hsn,R,R(?a),R(?b));
#endprocedure

#procedure hsConvolute
* The difference of an hsConv at n and n-1 has the denominators i and n-i. Their partial
* fractions give a power of 1/n, hence one more outer index, times an hsConv of one index less.
id hsConv(hsn?,R,R(?a),R) = S(R(?a),hsn);
repeat;
    id hsConv(hsn?,R(?c),R(?a),R(hsq?,?b)) =
        hsPart(hsn,R(?c),R(?a),R(hsq,?b)) + hsPart(hsn,R(?c),R(hsq,?b),R(?a));
    id hsPart(hsn?,R(?c),R(hsp?,?a),R(hsq?,?b)) = sum_(hsr,1,abs_(hsp),
        binom_(abs_(hsp)+abs_(hsq)-hsr-1,abs_(hsq)-1)
        *hsConv(hsn,R(?c,hsq+sig_(hsq)*(abs_(hsp)-hsr)),R(sig_(hsp*hsq)*hsr,?a),R(?b)));
endrepeat;

* These inner sums stop at i = n-1, which matters once no S(R(v),n-i) is left.
id hsConv(hsn?,R(?c,hsq?),R(hsp?,?a),R) =
    S(R(?c,hsq,hsp,?a),hsn) - S(R(?c,hsq*sig_(hsp)+hsp*sig_(hsq),?a),hsn);
#endprocedure
