Vectors p,q;
Local F = g_(1,5_,p,q);
Tracen,1;
.end
