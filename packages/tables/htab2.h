* Weight 2 of the harmonic polylogarithms at 1.
* Written by derive/derive.frm; do not edit.
Fill Htab2(-1,-1)=+1/2*ln2^2;
Fill Htab2(-1,1)=-1/2*ln2^2+1/2*z2;
Fill Htab2(0,-1)=+1/2*z2;
Fill Htab2(0,1)=+z2;
Fill Htab2(1,-1)=+ln2*Sinf+1/2*ln2^2-1/2*z2;
Fill Htab2(1,1)=+1/2*Sinf^2-1/2*z2;
Fill Htab2(-1,0)=-1/2*z2;
Fill Htab2(1,0)=-z2;
Fill Htab2(0,0)=0;
