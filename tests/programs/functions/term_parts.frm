* coeff_, num_, den_ and count_ see the term that they end up in, or in an assignment the current term.
Off statistics;
Symbols x,y,z;
CFunctions f,g;
#do i = 1,8
Local F`i' = -2/3*x + 5*y;
#enddo
If (expression(F1)) Multiply 5*coeff_;
If (expression(F2)) Multiply 1/coeff_;
If (expression(F3)) Multiply coeff_^2*num_/den_;
If (expression(F4)) Multiply f(coeff_,7*num_)*term_;
$a = g(coeff_,7*num_,den_^2) + z/coeff_;
If (expression(F5)) Multiply f($a);
$a = term_/coeff_;
If (expression(F6)) Multiply f($a);
If (expression(F7)) Multiply x*count_(x,1)^2*f(count_(x,1));
$a = x*z^count_(x,2,y,1)*f(count_(y,1));
If (expression(F8)) Multiply $a;
ModuleOption local $a;
Print;
.end
