#-
* Derives the harmonic sums at infinity and the harmonic polylogarithms at 1, and writes
* stab1.h, htab1.h ... up to weight WEIGHT into the current directory:
*     formc -p packages -d WEIGHT=6 packages/derive/derive.frm
*
* The unknowns of a weight are the convergent values H(word;1), where a word of letters
* 0, 1, -1 neither starts with 1 nor ends in 0. Each is also a nested sum Z, up to a sign.
*   1. The shuffle relations leave only the Lyndon words (shuffles.prc).
*   2. The stuffle and doubling relations, with the definitions of the constants
*      (relations.prc, constants.prc), fix these by Gaussian elimination (eliminate.prc).
*   3. The other words and the S-sums follow from the convergent ones (complete.prc).
#ifndef `WEIGHT'
    #define WEIGHT "6"
#endif
#include- summer6.h
#if `WEIGHT' > `hsMAXWEIGHT'
    #write "Weights above `hsMAXWEIGHT' are not supported."
    #terminate 1
#endif
Off Statistics;
Format nospaces;

Symbols s,c,d,round;
* The order of Class, Row, Key and X decides the order of words and the choice of pivots.
CFunctions Class,Row,Key,X,Word,Walk,Split,Batch,Relation,Product,Doubling,Definition;

#include- derive/words.prc
#include- derive/shuffles.prc
#include- derive/constants.prc
#include- derive/relations.prc
#include- derive/eliminate.prc
#include- derive/complete.prc

#do W = 1,`WEIGHT'
    CTable,sparse,Reduced`W'(`W');
    CTable,sparse,Solved`W'({`W'+1});
    #call ListWords
    #call ReduceToLyndonWords
    #call SolveRelations
    #call FillDivergentWords
    #call FillTrailingZeros
    #call FillSums
    #call WriteTable(H,h,the harmonic polylogarithms at 1)
    #call WriteZeros
    #call WriteTable(S,s,the harmonic sums at infinity)
    #write "Weight `W': `$lyndon' Lyndon words, fixed by `$used' relations."
#enddo
.end
