* The names of summer. Private ones, of variables and procedures alike, start with hs.

AutoDeclare Symbols i,j,k,l,m,n,x,y;
AutoDeclare CFunctions S,H,R,sum,den,sign,theta;
CFunctions S,Z,H,R,sum,den,sign,theta,delta,bino;
Symbols N,inf;

* The constants in which the tables give the sums at infinity.
Symbols z2,z3,z5,ln2,li4half,li5half,li6half,s6,Sinf;

* Wildcards, and functions that never outlive the procedure that brings them in.
Symbols hsa,hsb,hsk,hsl,hsm,hsn,hsp,hsq,hsx,hsy;
CFunctions hsWord,hsAt,hsDone;
