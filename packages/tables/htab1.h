* Weight 1 of the harmonic polylogarithms at 1.
* Written by derive/derive.frm; do not edit.
Fill Htab1(-1)=+ln2;
Fill Htab1(1)=+Sinf;
Fill Htab1(0)=0;
