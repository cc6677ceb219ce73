* The moments m(w,i) = integral from 0 to 1 of x^(i-1)*H(w,x) follow by partial integration:
*
*     i*m(i)       = 1                               for the empty word,
*     i*m(0 w,i)   = H(0 w,1) - m(w,i),
*     i*m(1 w,i)   = sum_{j<=i} m(w,j),
*     i*m(-1 w,i)  = (1-(-1)^i)*H(-1 w,1) - (-1)^i * sum_{j<=i} (-1)^j m(w,j).
*
* For s = 1 or -1, s^N times the Mellin transform of H(w,x)/(1-s*x) is H(s w,1) - s * sum_{i<=N} s^i m(w,i).
* What the plus prescription subtracts is a polynomial in ln(1-x) without constant term, so for s = 1
* H(s w,1) is the limit in which ln(1-x) counts as 0.

#procedure hplmoments
* Replaces hplMellin(s,word), which is that transform with its factor s^N, by constants and hplSum(indices).
* hplState(R(outer),a,word) is the nested sum with the outer indices around sig_(a)^i/i^abs_(a) * i*m(word,i).
id hplMellin(hpla?,?a) = hplReg(R(hpla,?a),1) - hpla*hplState(R,hpla,?a);
repeat;
    id hplState(R(?b),hpla?,0,?a) = hplOne(0,?a)*hplSum(?b,hpla) - hplState(R(?b),hpla+sig_(hpla),?a);
    id hplState(R(?b),hpla?,1,?a) = hplState(R(?b,hpla),1,?a);
    id hplState(R(?b),hpla?,-1,?a) =
        hplOne(-1,?a)*(hplSum(?b,hpla)-hplSum(?b,-hpla)) - hplState(R(?b,-hpla),-1,?a);
endrepeat;
id hplState(R(?b),hpla?) = hplSum(?b,hpla);
id hplOne(0) = 0;
#endprocedure
