#procedure ReduceToLyndonWords
* Fills Reduced`W' with every convergent word in terms of constants and the unknowns
* X(-depth,word), which are the Lyndon words for the order 0 < -1 < 1.
*
* Let v be the smallest suffix of a word uv. If u is not empty, the shuffle of u and v holds
* uv, as often as the word ends in v, and otherwise only smaller words of the same letters.
* So round r can do the r-th smallest word of every set of letters.
Local Rules = Convergent`W';

* Read in base 4 as 0.digits, words compare like numbers. x is the suffix, y the least so far.
id Word(?a) = Key(?a)*Walk(R(?a),R,0,1)*Split(R,R);
#do letter = 1,`W'
    id Walk(R(?a,m?),R(?b),x?,y?) = Walk(R(?a),R(m,?b),(x+1+(3*m^2+m)/2)/4,y);
    id Walk(R(?a),R(?b),x?,y?)*Split(?c) = Walk(R(?a),R(?b),x,min_(x,y))
        *(thetap_(y-x)*Split(R(?a),R(?b)) + theta_(x-y)*Split(?c));
#enddo
id Key(?a)*Walk(R,R(?b),x?,y?) = Key(?a)*Class(R(0,0,?a),x*4^`W');
repeat id Class(R(d?,s?,m?,?a),x?) = Class(R(d+m^2,s+m,?a),x);
.sort

#$rounds = 0;
#$previous = -1;
#$lyndon = 0;
id Class(R(d?$depth,s?$balance),x?) = Class(d);
$class = $depth*(2*`W'+1) + $balance;
if ( $class != $previous ) $rank = 0;
$previous = $class;
$rank = $rank+1;
if ( $rank > $rounds ) $rounds = $rank;
Multiply round^$rank;
if ( match(Split(R,R(?a))) ) $lyndon = $lyndon+1;
id Split(R,R(?a))*Class(d?) = X(-d,?a);
id Class(d?) = 1;
ModuleOption noparallel;
.sort

* Now Walk(u,v,c) counts the c copies of v at the end of the word.
id Split(R(?a),R(?b)) = Split(R(?a),R(?b))*Walk(R(?b),R(?a),1);
repeat id Walk(R(?b),R(?a,?b),c?) = Walk(R(?b),R(?a),c+1);
id Split(R(?a),R(?b))*Walk(?c,c?) = (Split(R(?a),R(?b)) - Word(?a)*Word(?b))/c + Word(?a,?b);
Shuffle Word;
id Split(R(?a),R(?b)) = Word(?a)*Word(?b);
#call LookUpLowerWeights
Bracket+ round;
.sort
Hide Rules;

#do r = 1,`$rounds'
    Local New = Rules[round^`r'];
    id Word(?a) = Reduced`W'(?a);
    #call Store(Reduced`W')
#enddo
Drop Rules;
.sort
#endprocedure
