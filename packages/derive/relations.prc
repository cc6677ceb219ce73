#procedure ListRelations
* Relations holds the relations by name, numbered Row(i), in batches. There are many more than
* unknowns, so the cheap ones come first: by the weight of the lighter factor, then by depth.
Local Relations = Doubling*Convergent`W'
    #do light = 1,`W'/2
        + Split({`W'-`light'})*(Convergent`light' + delta_(`light',1)*Word(1))
    #enddo
    +
    #call Constants
    ;
id Split(k?)*Word(?a) = Split(k,R(?a));
#do heavy = 1,`W'-1
    id Split(`heavy',R(?a)) = Split(R(?a))*Convergent`heavy';
#enddo
id Split(R(?a))*Word(?b) = Relation(nargs_(?a),0,Product(R(?a),R(?b)))*Walk(?a,?b);
if ( match(Word(?a,-1,?b)) ) Discard;
id Doubling*Word(?a) = Relation(1,0,Doubling(?a))*Walk(?a);
id Definition(x?,?a) = Relation(1,0,Definition(x,?a))*Walk(?a);
repeat id Walk(?a,0,?b) = Walk(?a,?b);
id Relation(k?,0,x?)*Walk(?a) = Relation(k,nargs_(?a),x);
.sort

#$count = 0;
id Relation(k?,d?,x?) = x*Row($count)*Batch(integer_($count/`BATCHSIZE'));
$count = $count+1;
Bracket+ Batch;
ModuleOption noparallel;
.sort
Hide Relations;
#endprocedure

#procedure SpellOutRelations
* Replaces each name by a combination of words that vanishes.

* The stuffle and the shuffle of two words are equal. If one is the divergent letter 1, the
* divergent words cancel in the difference.
id Product(R(?a),R(?b)) = Word(?a)*Word(?b) - Split(?a)*Split(?b);
id Doubling(?a) = Doubling*Word(?a);
#call WordToZ
Stuffle,Z+;

* Summed over the signs of its indices, a sum keeps only even summation variables.
id Doubling*Z(?a) = Z(?a) - 2^(`W'-nargs_(?a))*Walk(R,?a);
repeat id Walk(R(?b),m?,?a) = Walk(R(?b,m),?a) + Walk(R(?b,-m),?a);
id Walk(R(?a)) = Z(?a);

id Definition(x?,?a) = S(R(?a)) - x;
#call SToWord
Shuffle Split;
id Split(?a) = Word(?a);
#endprocedure
