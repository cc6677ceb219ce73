* count_ does not see a division by a $-variable, and factorin_ of an expression has a sign.
Off statistics;
Symbols x,y;
#$v = x;
#$w = x^2*y;
Local F = x^5 + 3*x*y + 7;
Local G = F;
Local H = F;
InExpression F;
  Multiply count_($v,1)/$v;
EndInExpression;
InExpression G;
  Multiply 1/$w^2*count_(x,1);
EndInExpression;
InExpression H;
  Multiply count_(x,1)/x;
EndInExpression;
Print;
.sort
Local Negative = -4*x*y - 6*x^2;
.sort
#$copy = Negative;
#$first = factorin_(Negative);
#$second = factorin_($copy);
#write "%$ and %$", $first, $second
.end
