* The squared amplitude of electron-positron annihilation into muons, summed over spins.
Off Statistics;
Vectors p1,p2,k1,k2;
Indices mu,nu;
Symbols s,t,u,m;
Local M2 = g_(1,p2,mu,p1,nu) * (g_(2,k1)+m)*g_(2,mu)*(g_(2,k2)-m)*g_(2,nu) / s^2;
Trace4,1;
Trace4,2;
id p1.p2 = s/2;
id k1.k2 = s/2-m^2;
id p1.k1 = (m^2-t)/2;
id p2.k2 = (m^2-t)/2;
id p1.k2 = (m^2-u)/2;
id p2.k1 = (m^2-u)/2;
Bracket s;
Print;
.end
