* A stage: Traced in Mandelstam's variables, for massless p1 + p2 -> k1 + k2.
Off Statistics;
Symbols s,t,u;
Vectors k1,k2,p1,p2,q;
Global M2 = Traced;
id q?.q? = 0;
id p1.p2 = s/2;
id k1.k2 = s/2;
id p1.k1 = -t/2;
id p2.k2 = -t/2;
id p1.k2 = -u/2;
id p2.k1 = -u/2;
.end
