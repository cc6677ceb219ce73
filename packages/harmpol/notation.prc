* The two index notations: H(R(0,0,-1,1,0),x) is also written H(R(-3,1,0),x).

#procedure hexpand(H,x)
* Writes the indices as 0, 1 and -1.
if (match(`H'(R(?a,hpla?!int_,?b),`x')));
    #call hplrefuse(harmpol,an index other than an integer)
endif;
repeat id `H'(R(?a,hpla?!{-1,0,1},?b),`x') = `H'(R(?a,0,hpla-sig_(hpla),?b),`x');
id `H'(R,`x') = 1;
#endprocedure

#procedure hcompress(H,x)
* Absorbs each zero into the next index that is not zero. Trailing zeros stay.
repeat id `H'(R(?a,0,hpla?!{0,0},?b),`x') = `H'(R(?a,hpla+sig_(hpla),?b),`x');
#endprocedure
