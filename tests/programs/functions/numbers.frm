* Each numerical function where it has a value, and where it stays.
Off statistics;
Symbols x,y,w#=3,t(-2:5);
CFunction f;
Local Fac = f(fac_(0),fac_(25),fac_(-1),fac_(1/2),fac_(2,3),invfac_(4),invfac_(22),invfac_(x));
Local Binom = f(binom_(0,0),binom_(60,30),binom_(70,35),binom_(2^30,2),binom_(3,4),binom_(3,-1),binom_(x,1));
Local Signs = f(sign_(-3),sign_(4),sign_(2^70+1),sign_(1/2),sig_(0),sig_(-1/2),sig_(x),abs_(-2^70),abs_(-x));
Local Phases = f(sig_(-2*w),abs_(-2*w),sig_(w),abs_(w),abs_(i_),sig_(2*i_),sig_(1+w));
Local Mod = f(mod_(-7,3),mod_(7,1),mod_(7,-3),mod_(2^70,7),mod_(-1/2,5),mod_(-7,2^70),mod_(x,3));
Local Mod2 = f(mod2_(2,4),mod2_(3,4),mod2_(3,5),mod2_(1/2,5),mod2_(2^70+2,4));
Local Round = f(integer_(-7/2),integer_(-7/2,1),integer_(-7/2,0),integer_(7/2,-1),integer_(7/2,2),integer_(3,x));
Local Bernoulli = f(<bernoulli_(0)>,...,<bernoulli_(6)>,bernoulli_(30),bernoulli_(1,-1),bernoulli_(2,2));
Local Root = f(root_(3,-8),root_(2,-4),root_(2,8),root_(2,2^300),root_(1,x),root_(0,5));
Local Moebius = f(<moebius_(0)>,...,<moebius_(12)>);
Local Extremes = f(min_(1/2,1/3,2^70),max_(1/2,2^70,3),max_(-1,0),min_(x,x));
Local Counts = f(nargs_(x,y,1),nterms_(0),nterms_(x),nterms_(1+x+y),nterms_(x,y),maxpowerof_(t),maxpowerof_(x));
Local Late = f(4);
Identify f(x?) = fac_(x)*sign_(x+1)*binom_(x+2,x)*f(invfac_(x-1)+y);
Print;
.end
