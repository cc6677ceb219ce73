* Weight 3 of the harmonic sums at infinity.
* Written by derive/derive.frm; do not edit.
Fill Stab3(-1,-1,-1)=-1/6*ln2^3-1/4*z3-1/2*z2*ln2;
Fill Stab3(-1,-1,1)=-1/6*ln2^3+7/4*z3-1/2*z2*ln2;
Fill Stab3(-1,0,-1)=+13/8*z3-z2*ln2;
Fill Stab3(-1,0,1)=-z3+1/2*z2*ln2;
Fill Stab3(-1,1,-1)=-1/6*ln2^3+1/8*z3+1/2*z2*ln2;
Fill Stab3(-1,1,1)=-1/6*ln2^3-7/8*z3+1/2*z2*ln2;
Fill Stab3(0,-1,-1)=-5/8*z3+3/2*z2*ln2;
Fill Stab3(0,-1,1)=-5/8*z3;
Fill Stab3(0,0,-1)=-3/4*z3;
Fill Stab3(0,0,1)=+z3;
Fill Stab3(0,1,-1)=+1/4*z3-3/2*z2*ln2;
Fill Stab3(0,1,1)=+2*z3;
Fill Stab3(1,-1,-1)=+1/2*ln2^2*Sinf+1/3*ln2^3-7/8*z3+1/2*z2*Sinf+1/2*z2
   *ln2;
Fill Stab3(1,-1,1)=+1/2*ln2^2*Sinf+1/3*ln2^3+1/8*z3-1/2*z2*Sinf-1/2*z2*
   ln2;
Fill Stab3(1,0,-1)=-1/8*z3-1/2*z2*Sinf;
Fill Stab3(1,0,1)=-z3+z2*Sinf;
Fill Stab3(1,1,-1)=-1/2*ln2*Sinf^2-1/2*ln2^2*Sinf-1/6*ln2^3-1/2*z2*ln2;
Fill Stab3(1,1,1)=+1/6*Sinf^3+1/3*z3+1/2*z2*Sinf;
