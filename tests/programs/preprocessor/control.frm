* Conditions, loops, switches and procedures, also where they depend on results.
Off Statistics;
Symbols x(:9),y;
#procedure down(n,?rest)
#if `n' > 0
#define local "`n'"
#call down({`n'-1},`n',`?rest')
#else
#message `?rest' `local'
#endif
#endprocedure
#call down(3)
#ifndef `local'
#message the procedure took its variables along
#endif
#do i = 1,4
#switch `i'
#case 1
#case 2
#message low `i'
#break
#case {1+2}
#message three
#default
#message high `i'
#endswitch
#enddo
#do i = 1,3
#do j = 3,1,-1
#if `j' == `i'
#continuedo 2
#elseif ( `i' == 2 ) && ( "a`j'" > "a10" )
#breakdo 2
#endif
#message `i'`j'
#enddo
#enddo
Local F = x^3;
#do again = 1,1
id,once,x = 1+y;
if ( count(x,1) ) redefine again "0";
.sort
#message module `CMODULE_'
#enddo
#$terms = termsin_(F);
#do k = 3,$terms
#if ( termsin(F) == `k' ) && ( exists(F) ) && ( maxpowerof(x) == 9 )
#message `k' terms
#endif
#enddo
Local [G(1,2)|a] = x^`$terms++';
#do e = {`activeexprnames_'}
#message `e' `$terms'
#enddo
Print;
.end
