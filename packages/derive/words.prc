#procedure ListWords
* Words`W' holds all words of the weight, and Convergent`W' those that are the unknowns.
Local Words`W' = Word;
#do letter = 1,`W'
    id Word(?a) = Word(?a,0) + Word(?a,1) + Word(?a,-1);
#enddo
.sort
Hide Words`W';
Local Convergent`W' = Words`W';
if ( match(Word(1,?a)) || match(Word(?a,0)) ) Discard;
.sort
Hide Convergent`W';
#endprocedure

#procedure WordToZ
* H(word;1) as a sum: the sign of an index is the product of two successive nonzero letters.
ArgImplode Word;
id Word(?a) = Walk(1,R,?a);
repeat id Walk(s?,R(?b),m?,?a) = sig_(m)*Walk(sig_(m),R(?b,s*m),?a);
id Walk(s?,R(?b)) = Z(?b);
#endprocedure

#procedure ZToWord
* The inverse of WordToZ.
id Z(?a) = Walk(1,R,?a);
repeat id Walk(s?,R(?b),m?,?a) = s*sig_(m)*Walk(s*sig_(m),R(?b,s*m),?a);
id Walk(s?,R(?b)) = Word(?b);
ArgExplode Word;
#endprocedure

#procedure SToWord
* S(R(...)) in terms of words.
#call StoZ(S,Z)
id Z(R(?a)) = Z(?a);
#call ZToWord
#endprocedure

#procedure LookUpLowerWeights
#do lower = 1,`W'-1
    id Word(m1?,...,m`lower'?) = Htab`lower'(m1,...,m`lower');
#enddo
#endprocedure

#procedure Store(TABLE)
* Ends the module and moves the active expression New, a sum of Key(...)*value, to a table.
Bracket Key;
.sort
FillExpression `TABLE' = New(Key);
Drop New;
.sort
#endprocedure
