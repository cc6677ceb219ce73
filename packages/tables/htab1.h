* Weight 1 of the harmonic polylogarithms at 1.
* Written by derive/derive.frm; do not edit.
#ifndef `hsHTAB1'
#define hsHTAB1 "1"
CTable,check,zerofill,Htab1(-1:1);
Fill Htab1(-1)=+ln2;
Fill Htab1(1)=+Sinf;
#endif
