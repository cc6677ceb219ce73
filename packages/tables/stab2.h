* Weight 2 of the harmonic sums at infinity.
* Written by derive/derive.frm; do not edit.
Fill Stab2(-1,-1)=+1/2*ln2^2+1/2*z2;
Fill Stab2(-1,1)=+1/2*ln2^2-1/2*z2;
Fill Stab2(0,-1)=-1/2*z2;
Fill Stab2(0,1)=+z2;
Fill Stab2(1,-1)=-ln2*Sinf-1/2*ln2^2;
Fill Stab2(1,1)=+1/2*Sinf^2+1/2*z2;
