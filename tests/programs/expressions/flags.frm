Off statistics;
Symbol x;
Local A = x; Local B = x;
InExpression A;
  SetFlag 1,3;
EndInExpression;
.sort
if (flag(1)) Multiply 3;
.sort
if (flag(1)) Multiply 7;
if (flag(3)) Multiply 5;
Print;
.end
