* Each procedure writes H(R(...),y) in terms of H(R(...),x), for 0 < x < 1 and its own y(x).
*
* An iterated integral along two paths in turn is a sum over the ways of cutting its word in two. Going from 0
* to 1 and on to y, the right part gives a constant, and the left part an integral whose letters f(a,y)*dy are
* combinations of the f(b,x)*dx.

#procedure honeminus(H,y,x)
* y = 1-x. An H with a negative index is no harmonic polylogarithm of x, and stays as it is.
#call hbasis(`H',`y')
if (match(`H'(R(?a,-1,?b),`y')) == 0) id `H'(R(?a),`y') = hplState(R,?a);
#call hplcut(-hplWord(1),-hplWord(0),0)
#call hplregularise(0)
#call hplfinish(`H',`x')
#endprocedure

#procedure hratio(H,y,x)
* y = (1-x)/(1+x). Near x = 0, H(R(1),y) is -ln(x)-ln2.
#call hbasis(`H',`y')
id `H'(R(?a),`y') = hplState(R,?a);
#call hplcut(-hplWord(1)-hplWord(-1),hplWord(-1)-hplWord(0),-hplWord(-1))
#call hplregularise(-ln2)
#call hplfinish(`H',`x')
#endprocedure

#procedure hinverse(H,y,x)
* y = 1/x, just above the real axis: passing y = 1 adds i_*pi_ to H(R(1),y).
#call hbasis(`H',`y')
id `H'(R(?a),`y') = hplState(R,?a);
#call hplcut(-hplWord(0),hplWord(1)+hplWord(0),hplWord(-1)-hplWord(0))
#call hplregularise(hplLog)
id hplLog^2 = -6*z2;
id hplLog = i_*pi_;
.sort:hinverse;
* The left part runs from 1 to x, so it is cut again at 0. Going from 1 to 0 reverses a word.
id hplKernel(?a) = hplState(R(?a));
repeat id hplState(R(?a,hpla?),?b) = hplKernel(?a,hpla)*hplReg(R(?b),1) - hplState(R(?a),?b,hpla);
id hplState(R,?b) = hplReg(R(?b),1);
#call hplregularise(0)
#call hplfinish(`H',`x')
#endprocedure

#procedure hplcut(zero,one,minusone)
* Cuts the word of hplState(R,word) in all ways, into hplKernel(left) and hplReg(R(right),1).
* The arguments are what the letters 0, 1 and -1 of the left part become.
repeat;
    id hplState(R(?b),hpla?,?a) = hplKernel(?b)*hplReg(R(hpla,?a),1) + hplShift(hpla)*hplState(R(?b),?a);
    id hplShift(0) = `zero';
    id hplShift(1) = `one';
    id hplShift(-1) = `minusone';
    id hplWord(hpla?)*hplState(R(?b),?a) = hplState(R(?b,hpla),?a);
endrepeat;
id hplState(R(?b)) = hplKernel(?b);
.sort:cut;
#endprocedure

#procedure hplfinish(H,x)
id hplKernel = 1;
id hplKernel(?a) = `H'(R(?a),`x');
#call hpllookup
#endprocedure
