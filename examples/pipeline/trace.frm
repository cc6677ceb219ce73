* A stage: the Dirac traces of Squared, which an earlier stage or Python supplies.
Off Statistics;
Vectors p1,p2,k1,k2;
Indices mu,nu;
Global Traced = Squared;
Trace4,1;
Trace4,2;
.end
