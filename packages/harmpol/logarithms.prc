* The logarithms at 0 come from trailing zeros, those at 1 from leading ones. With # for the shuffle,
*
*     H(w,a,0^n) = sum_k (-1)^k H(0^(n-k)) H(w # 0^k, a)      for a other than 0,
*     H(1^n,a,w) = sum_k (-1)^k H(1^(n-k)) H(a, 1^k # w)      for a other than 1.
*
* ln_(k,x) stands for ln(x)^k.

#procedure hlog0(H,x,par)
* Leaves no H with a trailing zero. The logarithms become ln_(k,x) if par is 0, and else H(R(0,...,0),x).
#call hexpand(`H',`x')
repeat;
    id,once `H'(R(?a,0),`x') = hplState(1,R(?a));
    repeat id hplState(hpln?,R(?a,0)) = hplState(hpln+1,R(?a));
    id hplState(hpln?,R) = hplLog^hpln*invfac_(hpln);
    id hplState(hpln?,R(?a,hpla?)) = hplWord(hpla)*hplShuffle(?a)*
        sum_(hplk,0,hpln,sign_(hplk)*hplLog^(hpln-hplk)*invfac_(hpln-hplk)*hplState(hplk));
    #call hplshufflerun(0)
    id hplWord(hpla?,?a) = `H'(R(?a,hpla),`x');
endrepeat;
#if `par' == 0
    id ln_(hpln?pos_,`x') = hplLog^hpln;
    id hplLog^hpln?pos_ = ln_(hpln,`x');
#else
    #call hplpowerword(`H',`x',0)
#endif
.sort:hlog0;
#endprocedure

#procedure hlog1(H,x,HL,par)
* Leaves no H with a leading one. The logarithms become ln_(k,1-x) if par is 0, and else HL(R(1,...,1),x).
#call hexpand(`H',`x')
#call hplleadingones(`H',`x')
#if `par' == 0
    id ln_(hpln?pos_,1-(`x')) = sign_(hpln)*hplLog^hpln;
    id hplLog^hpln?pos_ = sign_(hpln)*ln_(hpln,1-(`x'));
#else
    #call hplpowerword(`HL',`x',1)
#endif
.sort:hlog1;
#endprocedure

#procedure hfromlogs(H,x)
* Writes ln_(y) and ln_(k,y), for y one of x, 1-x and 1+x, as powers of H of weight one.
id ln_(`x') = `H'(R(0),`x');
id ln_(1-(`x')) = -`H'(R(1),`x');
id ln_(1+(`x')) = `H'(R(-1),`x');
id ln_(hpln?pos0_,`x') = `H'(R(0),`x')^hpln;
id ln_(hpln?pos0_,1-(`x')) = sign_(hpln)*`H'(R(1),`x')^hpln;
id ln_(hpln?pos0_,1+(`x')) = `H'(R(-1),`x')^hpln;
#endprocedure

#procedure hplleadingones(H,x)
* Extracts the leading ones as powers of hplLog = H(R(1),x).
repeat;
    id,once `H'(R(1,?a),`x') = hplState(1,R(?a));
    repeat id hplState(hpln?,R(1,?a)) = hplState(hpln+1,R(?a));
    id hplState(hpln?,R) = hplLog^hpln*invfac_(hpln);
    id hplState(hpln?,R(hpla?,?a)) = hplWord(hpla)*hplShuffle(?a)*
        sum_(hplk,0,hpln,sign_(hplk)*hplLog^(hpln-hplk)*invfac_(hpln-hplk)*hplState(hplk));
    #call hplshufflerun(1)
    id hplWord(?a) = `H'(R(?a),`x');
endrepeat;
#endprocedure

#procedure hplshufflerun(letter)
* hplState(k) shuffles a run of k equal letters into hplShuffle, and the result is appended to hplWord.
repeat id hplState(hplk?pos_,?a) = hplState(hplk-1,`letter',?a);
id hplState(0,?a) = hplShuffle(?a);
id hplShuffle = 1;
Shuffle,hplShuffle;
id hplWord(hpla?)*hplShuffle(?a) = hplWord(hpla,?a);
#endprocedure

#procedure hplpowerword(H,x,letter)
* hplLog^k is k! times the H of k equal letters.
id hplLog^hpln?pos_ = fac_(hpln)*hplState(hpln);
repeat id hplState(hplk?pos_,?a) = hplState(hplk-1,`letter',?a);
id hplState(0,?a) = `H'(R(?a),`x');
#endprocedure
