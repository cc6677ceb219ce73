* An input for the pipeline: electron-positron annihilation into muons, squared and summed over spins.
*     formc -q muons trace kinematics show
Off Statistics;
Vectors p1,p2,k1,k2;
Indices mu,nu;
Symbol s;
Global Squared = g_(1,p2,mu,p1,nu) * g_(2,k1,mu,k2,nu) / s^2;
.end
