* Power series around 0. After the logarithms are extracted, H(w,x) = sum_j c(w,j) x^j, where for s = 1 or -1
*
*     c(0 w,j) = c(w,j)/j,        c(s w,j) = 1/j * sum_{i<j} s^(j-i-1) c(w,i).

#procedure hseries(H,x,order)
* Expands in the symbol x, through x^order in the whole term. The logarithms become ln_(k,x).
#call hbasis(`H',`x')
#call hlog0(`H',`x',0)
* hplState(j,n,word) is x^j, still to be integrated with the letters of the word, through x^n.
if (count(`x',1) > `order') Discard;
id `H'(R(?a),`x')*`x'^hplk? = `x'^hplk*hplState(0,`order'-hplk,?a);
id `H'(R(?a),`x') = hplState(0,`order',?a);
#do hplagain = 1,1
    repeat id hplState(hplk?,hpln?,?a,0) = hplState(hplk,hpln,?a)/hplk;
    id hplState(hplk?,hpln?,?a,hpla?) =
        sum_(hplb,hplk+1,hpln,hpla^(hplb-hplk-1)/hplb*hplState(hplb,hpln,?a));
    id hplState(hplk?,hpln?) = `x'^hplk;
    if (count(hplState,1)) redefine hplagain "0";
    .sort:hseries;
#enddo
#endprocedure

#procedure hsum(H,x,j)
* Writes the whole series, as sum(j,1,inf)*x^j times sign(j), powers of den(j) and one S(R(...),j).
#call hbasis(`H',`x')
#call hlog0(`H',`x',0)
* hplState(R(outer),s,k,word) is the nested sum with the outer indices around s^i/i^k*c(word,i).
* The sum over i < j is the one over i <= j less its last term.
id `H'(R(?a),`x') = hplState(R,1,0,?a);
repeat;
    id hplState(R(?b),hplb?,hplk?,0,?a) = hplState(R(?b),hplb,hplk+1,?a);
    id hplState(R(?b),hplb?,hplk?,hpla?{-1,1}) = hpla*hplSum(?b,hpla*hplb*(hplk+1));
    id hplState(R(?b),hplb?,hplk?,hpla?{-1,1},hpln?,?a) =
        hpla*hplState(R(?b,hpla*hplb*(hplk+1)),hpla,0,hpln,?a) - hpla*hplState(R(?b),hplb,hplk+1,hpln,?a);
endrepeat;
id hplSum(hpla?neg_,?a) = sign(`j')*hplSum(-hpla,?a);
id hplSum(hpla?,?a) = sum(`j',1,inf)*(`x')^`j'*den(`j')^hpla*S(R(?a),`j');
id S(R,`j') = 1;
.sort:hsum;
#endprocedure
