* Weight 1 of the harmonic sums at infinity.
* Written by derive/derive.frm; do not edit.
Fill Stab1(-1)=-ln2;
Fill Stab1(1)=+Sinf;
