* The names of summer. Private ones, of variables and procedures alike, start with hs.

AutoDeclare Symbols i,j,k,l,m,n,x,y;
AutoDeclare CFunctions S,H,R,sum,den,sign,theta;
CFunctions S,Z,H,R,sum,den,sign,theta,bino;
Symbols N,inf;

* The constants in which the tables give the sums at infinity.
Symbols z2,z3,z5,ln2,li4half,li5half,li6half,s6,Sinf;
Symbols z7,li7half,s7a,s7b,li8half,s8a,s8b,s8c,s8d,z9,li9half;

* The tables are declared here and filled on demand, so that they outlive a .store.
#define hsMAXWEIGHT "9"
#do hsweight = 1,`hsMAXWEIGHT'
    CTable,sparse,Stab`hsweight'(`hsweight');
    CTable,sparse,Htab`hsweight'(`hsweight');
#enddo

* Wildcards.
Symbols hsa,hsb,hsk,hsl,hsm,hsn,hsp,hsq,hsr,hsx,hsy;

* What follows never outlives a call; each is explained where it is brought in.
Symbols hsUp,hsDown,hsTop,hsOpen,hsSummed,hsStays,hsFull,hsEarlier;
CFunctions hsWord,hsAt,hsDone,hsArg,hsS,hsDen,hsNewDen,hsTheta,hsGuard,hsBino,hsChoose;
CFunctions hsSum,hsTopIs,hsFrom,hsNeed,hsAim,hsMove,hsSign,hsPart,hsPower,hsConv;
AutoDeclare Symbol hsIndex;
