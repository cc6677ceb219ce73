#procedure FillDivergentWords
* Words that start with k letters 1 are regularised as sums: the stuffle of Z(1) = Sinf with
* the rest holds the word k times, and otherwise only words that start with fewer.
#do k = 1,`W'
    Local New = Words`W';
    id Word(?a) = Key(?a)*Walk(0,?a);
    repeat id Walk(c?,1,?a) = Walk(c+1,?a);
    if ( match(Key(?a,0)) ) Discard;
    if ( match(Walk(`k',?a)) == 0 ) Discard;
    id Key(1,?a)*Walk(?b) = Key(1,?a)*(Word(1,?a) + (Sinf*Split(?a) - Word(1)*Word(?a))/`k');
    id Word = 1;
    #call WordToZ
    Stuffle,Z+;
    #call ZToWord
    id Split = 1;
    id Split(?a) = Word(?a);
    .sort
    #call LookUpLowerWeights
    id Word(?a) = Htab`W'(?a);
    #call Store(Htab`W')
#enddo
#endprocedure

#procedure FillTrailingZeros
* As ln(1) = 0, shuffling gives H(u,m,0,...,0) = (-1)^k H(u shuffled with the k zeros, m).
Local New = Words`W';
if ( match(Word(?a,0)) == 0 ) Discard;
id Word(?a) = Key(?a)*Walk(R(?a),R);
repeat id Walk(R(?a,0),R(?b)) = -Walk(R(?a),R(0,?b));
id Walk(R,R(?b)) = 0;
id Walk(R(?a,m?),R(?b)) = Word(?a)*Word(?b)*Split(m);
id Word = 1;
Shuffle Word;
id Word(?a)*Split(m?) = Htab`W'(?a,m);
#call Store(Htab`W')
#endprocedure

#procedure FillSums
Local New = Words`W';
if ( match(Word(?a,0)) ) Discard;
id Word(?a) = Key(?a)*S(R(?a));
#call SToWord
id Word(?a) = Htab`W'(?a);
#call Store(Stab`W')
#endprocedure

#procedure WriteTable(NAME,PREFIX,CONTENTS)
#define FILE "`PREFIX'tab`W'.h"
#write <`FILE'> "* Weight `W' of `CONTENTS'."
#write <`FILE'> "* Written by derive/derive.frm; do not edit."
#close <`FILE'>
PrintTable `NAME'tab`W' >> `FILE';
.sort
#endprocedure

#procedure WriteZeros
* Adds the words of value 0, for which Store has made no entry.
Local New = Words`W';
id Word(?a) = Htab`W'(?a);
if ( count(Htab`W',1) == 0 ) Discard;
.sort
#append <htab`W'.h>
#do element = New
    #write <htab`W'.h> "Fill `element'=0;"
#enddo
#close <htab`W'.h>
Drop New;
.sort
#endprocedure
