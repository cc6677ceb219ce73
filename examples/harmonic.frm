* A product of harmonic sums, written as single sums by the stuffle relation.
* `formc -D N=6 harmonic.frm` takes a higher power.
#ifndef `N'
#define N "3"
#endif
Off Statistics;
Symbols a,b;
CFunctions S,Merge,R;
Local F = S(1)^`N'*S(2,1);
repeat;
  id once S(?a)*S(?b) = Merge(R,R(?a),R(?b));
  repeat id Merge(R(?c),R(a?,?a),R(b?,?b)) =
      + Merge(R(?c,a),R(?a),R(b,?b))
      + Merge(R(?c,b),R(a,?a),R(?b))
      - Merge(R(?c,a+b),R(?a),R(?b));
  id Merge(R(?c),R(?a),R(?b)) = S(?c,?a,?b);
endrepeat;
Print;
.end
