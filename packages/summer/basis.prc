#procedure basis(SUM)
* Writes products of harmonic sums of one argument as single sums:
*     S(R(1),N)^2 = 2*S(R(1,1),N) - S(R(2),N)
#call hsDropZeros(`SUM')
repeat;
    id,once `SUM'(R(?a),hsn?)*`SUM'(R(?b),hsn?) = hsWord(?a)*hsWord(?b)*hsAt(hsn);
    Stuffle,hsWord-;
    id hsWord(?a)*hsAt(hsn?) = `SUM'(R(?a),hsn);
endrepeat;
#endprocedure
