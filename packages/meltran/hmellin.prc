#procedure hmellin(H,x,S,N)
* The Mellin transform, the integral from 0 to 1 of x^N*f(x), with the plus prescription for 1/[1-x].
* f is a product of H(R(...),x), logarithms, a power of x, 1/[1-x] and 1/[1+x].
* A term without x stands for a multiple of delta(1-x), and so stays as it is.
#call hfromlogs(`H',`x')
#call hbasis(`H',`x')
Symbols [1-`x'],[1+`x'];
id 1/(1-`x') = 1/[1-`x'];
id 1/(1+`x') = 1/[1+`x'];
* A function of x without a denominator is given one.
if (occurs(`x',[1-`x'],[1+`x']) && (count([1-`x'],1) >= 0) && (count([1+`x'],1) >= 0))
    Multiply (1-`x')*hplKernel;
id [1-`x'] = 1-`x';
id [1+`x'] = 1+`x';
id hplKernel = 1/[1-`x'];
repeat id 1/[1-`x']/[1+`x'] = (1/[1-`x']+1/[1+`x'])/2;
if (count([1-`x'],1,[1+`x'],1) == -1);
    id 1/[1-`x'] = hplMellin(1);
    id 1/[1+`x'] = hplMellin(-1);
    id hplMellin(hpla?)*`H'(R(?a),`x') = hplMellin(hpla,?a);
    Multiply hplShift(0);
    id hplShift(0)*`x'^hplk? = hplShift(hplk);
endif;
if (occurs(`x',[1-`x'],[1+`x']));
    #call hplrefuse(hmellin,this dependence on `x')
endif;
* A factor x^k moves N to N+k.
id hplMellin(-1,?a)*hplShift(hplk?) = sign_(`N')*sign_(hplk)*hplMellin(-1,?a)*hplShift(hplk);
#call hplmoments
id hplSum(?a)*hplShift(hplk?) = `S'(R(?a),`N'+hplk);
id hplShift(hplk?) = 1;
id sign_(`N')^2 = 1;
#call hplregularise(0)
#call hpllookup
#endprocedure
