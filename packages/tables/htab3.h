* Weight 3 of the harmonic polylogarithms at 1.
* Written by derive/derive.frm; do not edit.
Fill Htab3(-1,-1,-1)=+1/6*ln2^3;
Fill Htab3(-1,-1,1)=-1/6*ln2^3+1/8*z3;
Fill Htab3(-1,0,-1)=-1/4*z3+1/2*z2*ln2;
Fill Htab3(-1,0,1)=-5/8*z3+z2*ln2;
Fill Htab3(-1,1,-1)=-1/6*ln2^3-1/4*z3+1/2*z2*ln2;
Fill Htab3(-1,1,1)=+1/6*ln2^3+7/8*z3-1/2*z2*ln2;
Fill Htab3(0,-1,-1)=+1/8*z3;
Fill Htab3(0,-1,1)=+13/8*z3-3/2*z2*ln2;
Fill Htab3(0,0,-1)=+3/4*z3;
Fill Htab3(0,0,1)=+z3;
Fill Htab3(0,1,-1)=-z3+3/2*z2*ln2;
Fill Htab3(0,1,1)=+z3;
Fill Htab3(1,-1,-1)=+1/2*ln2^2*Sinf+1/3*ln2^3+1/8*z3-1/2*z2*ln2;
Fill Htab3(1,-1,1)=-1/2*ln2^2*Sinf-1/3*ln2^3-7/4*z3+1/2*z2*Sinf+z2*ln2;
Fill Htab3(1,0,-1)=-5/8*z3+1/2*z2*Sinf;
Fill Htab3(1,0,1)=-2*z3+z2*Sinf;
Fill Htab3(1,1,-1)=+1/2*ln2*Sinf^2+1/2*ln2^2*Sinf+1/6*ln2^3+7/8*z3-1/2*
   z2*Sinf-z2*ln2;
Fill Htab3(1,1,1)=+1/6*Sinf^3+1/3*z3-1/2*z2*Sinf;
Fill Htab3(-1,-1,0)=+1/8*z3-1/2*z2*ln2;
Fill Htab3(-1,0,0)=+3/4*z3;
Fill Htab3(-1,1,0)=-z3+1/2*z2*ln2;
Fill Htab3(0,-1,0)=-3/2*z3;
Fill Htab3(0,1,0)=-2*z3;
Fill Htab3(1,-1,0)=+13/8*z3-1/2*z2*Sinf-3/2*z2*ln2;
Fill Htab3(1,0,0)=+z3;
Fill Htab3(1,1,0)=+z3-z2*Sinf;
Fill Htab3(0,0,0)=0;
