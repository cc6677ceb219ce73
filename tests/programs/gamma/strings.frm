* Strings fuse, numbered lines sort, and chiralities move to the front.
Off Statistics;
Vectors p,q;
Indices mu,nu,j,k;
Function A;
Local Fused = g_(2,p)*g_(1,mu)*g_(2,q)*gi_(1)*g_(1,nu) + g_(k,p)*g_(j,q)*g_(j,mu) + g_(1,p)*A*g_(1,q);
Local Chiral = g_(1,p,5_,q,5_) + g_(1,p)*g6_(1) + g6_(2)*g_(2,p,7_,q,6_) + g5_(3)*g7_(3) + g6_(4)*g7_(4);
Print +s;
.end
