* Weight 1 of the harmonic sums at infinity.
* Written by derive/derive.frm; do not edit.
#ifndef `hsSTAB1'
#define hsSTAB1 "1"
CTable,relax,Stab1(-1:1);
Fill Stab1(-1)=-ln2;
Fill Stab1(1)=+Sinf;
#endif
