* Eliminating within a batch touches few terms; the whole solution is updated once per batch.
#define BATCHSIZE "32"

#procedure SolveRelations
* Fills Htab`W' for the convergent words. Solution is the sum of Key(unknown)*value over the
* unknowns that are eliminated, and the table Solved`W' is its copy for looking up.
#call ListRelations
Local Solution = 0;
.sort
Hide Solution;
#$open = $lyndon;
#do batch = 0,(`$count'-1)/`BATCHSIZE'
    #$used = min_($count,(`batch'+1)*`BATCHSIZE');
    Local Rows = Relations[Batch(`batch')];
    #call SpellOutRelations
    .sort
    id Word(?a) = Reduced`W'(?a);
    .sort
    #call InsertSolved
    if ( count(X,1) == 0 ) Multiply X(0);
    Bracket Row;
    .sort
    #call EliminateRows
    #if `$open' == 0
        #breakdo
    #endif
#enddo

* Unknowns that no named constant fixes remain as constants of their own.
Drop Relations,Solution;
Local New = Convergent`W';
id Word(?a) = Key(?a)*Reduced`W'(?a);
#call InsertSolved
id X(d?,?a) = Hone(?a);
#call Store(Htab`W')
#endprocedure

#procedure InsertSolved
id X(?a) = Solved`W'(?a);
id Solved`W'(?a) = X(?a);
#endprocedure

#procedure EliminateRows
* Gauss-Jordan elimination in Rows, where X(0) marks the terms without unknown. The first term
* has the deepest unknown of the first row, which turns into Key(unknown)*value.
#$before = $open;
#do step = 1,`BATCHSIZE'
    #$first = firstterm_(Rows);
    #$row = -1;
    #inside $first
        id Row(k?$row)*X(d?$depth,?a$word) = 1;
    #endinside
    #if `$row' < 0
        #breakdo
    #elseif `$depth' == 0
        #write "The constants of weight `W' are not independent."
        #terminate 1
    #endif
    #$value = X($depth,$word) - Rows[Row($row)]/$first;
    #$open = $open-1;
    Local Rows = Rows + Key($depth,$word)*X($depth,$word);
    id X($depth,$word) = $value;
    Bracket Row;
    .sort
#enddo

#if `$open' < `$before'
    id X(0) = 1;
    Bracket Key;
    .sort
    FillExpression Solved`W' = Rows(Key);
    Drop Rows;
    Local Solution = Solution + Rows;
    #call InsertSolved
    Bracket Key;
    .sort
    ClearTable Solved`W';
    FillExpression Solved`W' = Solution(Key);
    Hide Solution;
#else
    Drop Rows;
#endif
.sort
#endprocedure
