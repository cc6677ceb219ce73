#procedure subesses(SUM)
* Evaluates the harmonic sums of integer argument; they vanish below 1.
*
* hsAt(i,n,x,R(to do),R(done)) takes the sum and its inner sums from i-1 to i, innermost first.
* Each is a pair of index and value, and x is the new value of the one before.
#call hsDropZeros(`SUM')
id `SUM'(R(hsm?int_,?a),hsn?neg0_) = 0;
id `SUM'(R,hsn?pos_) = 1;
id `SUM'(R(?a),hsn?pos_) = hsMove(hsn,R(?a),R,R);
repeat id hsMove(hsn?,R(?a,hsm?int_),R(?b),R(?c)) = hsMove(hsn,R(?a),R(hsm,?b),R(?c,hsm,0));
id hsMove(hsn?,R,R(?b),R(?c)) = hsAt(1,hsn,1,R(?c),R);
id hsMove(hsn?,R(?a),R(?b),R(?c)) = `SUM'(R(?a,?b),hsn);
repeat;
    id hsAt(hsk?,hsn?,hsx?,R(hsm?,hsy?,?a),R(?b)) =
        hsArg(hsk,hsn,hsm,hsy+hsx*sig_(hsm)^hsk/hsk^abs_(hsm),R(?a),R(?b));
    id hsArg(hsk?,hsn?,hsm?,hsx?,R(?a),R(?b)) = hsAt(hsk,hsn,hsx,R(?a),R(?b,hsm,hsx));
    id hsAt(hsn?,hsn?,hsx?,R,R(?b)) = hsx;
    id hsAt(hsk?,hsn?,hsx?,R,R(?b)) = hsAt(hsk+1,hsn,1,R(?b),R);
endrepeat;
#endprocedure
