* Variables, macros, the calculator and the dots.
Off Statistics;
#define n "3"
#define x3 "inner"
#define late "`~n'"
#define pair(a,b) "f(`~a',`~b')-f(`~b',`~a')"
#define steps "id a1 = 2; * a comment
#message in a variable
id a2 = 3;"
Symbols a1,...,a`n',b1 , ... , b3;
#namespace local
CFunction f;
#endnamespace
#message `x`n'' `x{1+2}' `n++' `n--' `late' `toupper_(ab)' `takeright_(abcd,1)' 'n'
#message {2^3^2} {-7/2} {-7%3} {1+2&2} {2*3!} {17^/} {17^%} {{1+2}*2} {1,2} {2*-3} {2^62-1+2^62} {-9223372036854775808}
Local A = `pair(a1,b{`n'-1})'+12\
          34;
Local B = a1-...+a3+<f(-1,a3)>*...*<f(1,a1)>;
Local C = 0
* A comment between the parts of a statement.
#do i = {a1,b1|f(1\,2)}
  + `i'
#enddo
;
`steps'
Print;
.sort
#$sum = (a1+1)^2;
#$count = 2;
#write "%$ and %s\t%%\n%" $sum,"text"
#write "`$sum' has `$count' powers"
#do term = C
#message `term'
#enddo
.end
