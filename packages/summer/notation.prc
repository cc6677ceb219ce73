#procedure hsDropZeros(SUM)
* From indices 0, 1, -1 to the short notation: R(0,0,-1,1) becomes R(-3,1).
repeat id `SUM'(R(?a,0,hsm?!{0,},?b),?c) = `SUM'(R(?a,hsm+sig_(hsm),?b),?c);
#endprocedure

#procedure hsMergeIndices(FROM,TO,SIGN)
* Either keeps two neighbouring indices apart or, with the factor SIGN, merges them.
#call hsDropZeros(`FROM')
id `FROM'(R(hsm?,?a),?c) = hsDone(R(hsm),R(?a),?c);
repeat id hsDone(R(?a,hsm?),R(hsk?,?b),?c) = hsDone(R(?a,hsm,hsk),R(?b),?c)
    + (`SIGN')*hsDone(R(?a,hsm*sig_(hsk)+hsk*sig_(hsm)),R(?b),?c);
id hsDone(R(?a),R,?c) = `TO'(R(?a),?c);
#endprocedure

#procedure StoZ(FROM,TO)
* From sums over n >= i1 >= i2 ... to sums over n >= i1 > i2 ...
#call hsMergeIndices(`FROM',`TO',1)
#endprocedure

#procedure ZtoS(FROM,TO)
* The inverse of StoZ.
#call hsMergeIndices(`FROM',`TO',-1)
#endprocedure
