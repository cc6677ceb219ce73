* Weight 5 of the harmonic polylogarithms at 1.
* Written by derive/derive.frm; do not edit.
Fill Htab5(-1,-1,-1,-1,-1)=+1/120*ln2^5;
Fill Htab5(-1,-1,-1,-1,1)=-li5half-ln2*li4half-1/24*ln2^5+z5-7/16*z3*
   ln2^2+1/6*z2*ln2^3;
Fill Htab5(-1,-1,-1,0,-1)=+4*li5half+ln2*li4half+1/120*ln2^5-4*z5-z3*
   ln2^2+1/6*z2*ln2^3+6/5*z2^2*ln2;
Fill Htab5(-1,-1,-1,0,1)=-li5half-ln2*li4half-1/30*ln2^5+1/8*z5-3/4*z3*
   ln2^2+1/3*z2*ln2^3+7/16*z2*z3+3/40*z2^2*ln2;
Fill Htab5(-1,-1,-1,1,-1)=+4*li5half+3*ln2*li4half+1/12*ln2^5-4*z5+7/8*
   z3*ln2^2-5/12*z2*ln2^3+2/5*z2^2*ln2;
Fill Htab5(-1,-1,-1,1,1)=-li5half+1/60*ln2^5+63/32*z5+7/16*z3*ln2^2-1/
   12*z2*ln2^3-1/2*z2*z3-2/5*z2^2*ln2;
Fill Htab5(-1,-1,0,-1,-1)=-6*li5half-3*ln2*li4half-3/40*ln2^5+6*z5+1/16
   *z3*ln2^2+1/4*z2*ln2^3-6/5*z2^2*ln2;
Fill Htab5(-1,-1,0,-1,1)=-ln2*li4half-1/24*ln2^5+87/32*z5+13/16*z3*
   ln2^2-1/2*z2*ln2^3-21/16*z2*z3-1/40*z2^2*ln2;
Fill Htab5(-1,-1,0,0,-1)=-2*li5half-2*ln2*li4half-1/15*ln2^5+125/64*z5-
   1/2*z3*ln2^2+1/3*z2*ln2^3+1/16*z2*z3-1/8*z2^2*ln2;
Fill Htab5(-1,-1,0,0,1)=+4*li5half+2*ln2*li4half+1/20*ln2^5-39/16*z5+1/
   2*z3*ln2^2-1/6*z2*ln2^3-3/4*z2*z3+3/5*z2^2*ln2;
Fill Htab5(-1,-1,0,1,-1)=+3*li5half+4*ln2*li4half+17/120*ln2^5-99/32*z5
   +13/16*z3*ln2^2-1/8*z2^2*ln2;
Fill Htab5(-1,-1,0,1,1)=+li5half-1/120*ln2^5-25/32*z5+1/16*z3*ln2^2+1/
   12*z2*ln2^3+1/8*z2^2*ln2;
Fill Htab5(-1,-1,1,-1,-1)=-6*li5half-3*ln2*li4half-1/12*ln2^5+6*z5+1/16
   *z3*ln2^2+1/4*z2*ln2^3-6/5*z2^2*ln2;
Fill Htab5(-1,-1,1,-1,1)=+3*li5half-1/60*ln2^5-375/64*z5-11/8*z3*ln2^2+
   1/4*z2*ln2^3+3/2*z2*z3+6/5*z2^2*ln2;
Fill Htab5(-1,-1,1,0,-1)=-7*li5half-4*ln2*li4half-13/120*ln2^5+221/32*
   z5-5/16*z3*ln2^2+1/3*z2*ln2^3+1/16*z2*z3-6/5*z2^2*ln2;
Fill Htab5(-1,-1,1,0,1)=-4*li5half-4*ln2*li4half-2/15*ln2^5+85/64*z5-23/
   16*z3*ln2^2+1/2*z2*ln2^3+23/16*z2*z3-3/40*z2^2*ln2;
Fill Htab5(-1,-1,1,1,-1)=+1/120*ln2^5-3/64*z5-1/16*z3*ln2^2+1/20*z2^2*
   ln2;
Fill Htab5(-1,-1,1,1,1)=+li5half+ln2*li4half+1/40*ln2^5+1/32*z5+1/2*z3*
   ln2^2-1/6*z2*ln2^3-1/2*z2*z3-1/20*z2^2*ln2;
Fill Htab5(-1,0,-1,-1,-1)=+4*li5half+3*ln2*li4half+11/120*ln2^5-4*z5+7/
   8*z3*ln2^2-5/12*z2*ln2^3+2/5*z2^2*ln2;
Fill Htab5(-1,0,-1,-1,1)=-4*li5half-ln2*li4half-1/120*ln2^5+35/32*z5-21/
   16*z3*ln2^2+2/3*z2*ln2^3+21/16*z2*z3-1/2*z2^2*ln2;
Fill Htab5(-1,0,-1,0,-1)=+8*li5half+4*ln2*li4half+1/10*ln2^5-125/16*z5-
   1/3*z2*ln2^3-1/8*z2*z3+13/8*z2^2*ln2;
Fill Htab5(-1,0,-1,0,1)=-4*li5half-4*ln2*li4half-2/15*ln2^5+33/32*z5-7/
   4*z3*ln2^2+2/3*z2*ln2^3+3/2*z2*z3+3/40*z2^2*ln2;
Fill Htab5(-1,0,-1,1,-1)=+8*li5half-1/15*ln2^5-61/8*z5-5/6*z2*ln2^3+23/
   10*z2^2*ln2;
Fill Htab5(-1,0,-1,1,1)=-6*li5half+2*ln2*li4half+2/15*ln2^5+61/8*z5+21/
   16*z3*ln2^2-1/4*z2*ln2^3-21/16*z2*z3-77/40*z2^2*ln2;
Fill Htab5(-1,0,0,-1,-1)=-2*li5half+1/60*ln2^5+125/64*z5+7/8*z3*ln2^2-1/
   6*z2*ln2^3-3/4*z2^2*ln2;
Fill Htab5(-1,0,0,-1,1)=-4*li5half+1/30*ln2^5+27/8*z5-1/3*z2*ln2^3-27/
   40*z2^2*ln2;
Fill Htab5(-1,0,0,0,-1)=-17/16*z5+3/8*z2*z3+7/20*z2^2*ln2;
Fill Htab5(-1,0,0,0,1)=-59/32*z5+3/4*z2*z3+2/5*z2^2*ln2;
Fill Htab5(-1,0,0,1,-1)=-2*ln2*li4half-1/12*ln2^5+15/32*z5+1/2*z2*ln2^3
;
Fill Htab5(-1,0,0,1,1)=+2*li5half+2*ln2*li4half+1/15*ln2^5-15/32*z5+7/8
   *z3*ln2^2-1/3*z2*ln2^3-7/8*z2*z3+1/10*z2^2*ln2;
Fill Htab5(-1,0,1,-1,-1)=-7*li5half-2*ln2*li4half-1/40*ln2^5+221/32*z5+
   2/3*z2*ln2^3-69/40*z2^2*ln2;
Fill Htab5(-1,0,1,-1,1)=+11*li5half-11/120*ln2^5-845/64*z5-21/16*z3*
   ln2^2-7/12*z2*ln2^3+21/16*z2*z3+141/40*z2^2*ln2;
Fill Htab5(-1,0,1,0,-1)=+8*li5half+4*ln2*li4half+1/10*ln2^5-123/16*z5-1/
   3*z2*ln2^3-5/16*z2*z3+71/40*z2^2*ln2;
Fill Htab5(-1,0,1,0,1)=-4*li5half-4*ln2*li4half-2/15*ln2^5+89/64*z5-7/4
   *z3*ln2^2+2/3*z2*ln2^3+9/8*z2*z3+3/10*z2^2*ln2;
Fill Htab5(-1,0,1,1,-1)=-7*li5half-3*ln2*li4half-1/15*ln2^5+457/64*z5+
   11/12*z2*ln2^3-69/40*z2^2*ln2;
Fill Htab5(-1,0,1,1,1)=+li5half+ln2*li4half+1/30*ln2^5-27/32*z5+7/16*z3
   *ln2^2-1/6*z2*ln2^3-7/16*z2*z3+2/5*z2^2*ln2;
Fill Htab5(-1,1,-1,-1,-1)=+4*li5half+ln2*li4half-4*z5-z3*ln2^2+1/6*z2*
   ln2^3+6/5*z2^2*ln2;
Fill Htab5(-1,1,-1,-1,1)=-3*li5half+1/30*ln2^5+369/64*z5+23/16*z3*ln2^2
   -1/3*z2*ln2^3-23/16*z2*z3-6/5*z2^2*ln2;
Fill Htab5(-1,1,-1,0,-1)=+8*li5half+4*ln2*li4half+1/10*ln2^5-61/8*z5+1/
   8*z3*ln2^2-5/12*z2*ln2^3-1/4*z2*z3+33/20*z2^2*ln2;
Fill Htab5(-1,1,-1,0,1)=+5*li5half+4*ln2*li4half+1/8*ln2^5-101/64*z5+13/
   8*z3*ln2^2-3/4*z2*ln2^3-15/8*z2*z3+19/40*z2^2*ln2;
Fill Htab5(-1,1,-1,1,-1)=+1/120*ln2^5+3/16*z5+1/8*z3*ln2^2-1/12*z2*
   ln2^3-1/8*z2*z3+1/40*z2^2*ln2;
Fill Htab5(-1,1,-1,1,1)=-3*li5half-3*ln2*li4half-13/120*ln2^5+23/64*z5-
   23/16*z3*ln2^2+7/12*z2*ln2^3+23/16*z2*z3-1/40*z2^2*ln2;
Fill Htab5(-1,1,0,-1,-1)=+3*li5half-1/40*ln2^5-99/32*z5-11/8*z3*ln2^2+1/
   4*z2*ln2^3+1/16*z2*z3+6/5*z2^2*ln2;
Fill Htab5(-1,1,0,-1,1)=-13*li5half-4*ln2*li4half-7/120*ln2^5+911/64*z5
   +1/2*z3*ln2^2+2/3*z2*ln2^3-1/2*z2*z3-27/8*z2^2*ln2;
Fill Htab5(-1,1,0,0,-1)=+15/32*z5-3/8*z3*ln2^2-1/8*z2*z3+1/8*z2^2*ln2;
Fill Htab5(-1,1,0,0,1)=-2*li5half+1/60*ln2^5+311/64*z5+3/8*z3*ln2^2-1/6
   *z2*ln2^3-11/8*z2*z3-3/5*z2^2*ln2;
Fill Htab5(-1,1,0,1,-1)=+16*li5half+7*ln2*li4half+19/120*ln2^5-245/16*
   z5+1/2*z3*ln2^2-7/6*z2*ln2^3-1/2*z2*z3+141/40*z2^2*ln2;
Fill Htab5(-1,1,0,1,1)=-4*li5half-3*ln2*li4half-11/120*ln2^5+81/64*z5-
   11/8*z3*ln2^2+5/12*z2*ln2^3+11/8*z2*z3-1/8*z2^2*ln2;
Fill Htab5(-1,1,1,-1,-1)=+1/120*ln2^5-3/64*z5+7/16*z3*ln2^2-1/12*z2*
   ln2^3+1/16*z2*z3-1/8*z2^2*ln2;
Fill Htab5(-1,1,1,-1,1)=+3*li5half+3*ln2*li4half+11/120*ln2^5-81/64*z5+
   7/8*z3*ln2^2-5/12*z2*ln2^3-7/8*z2*z3+1/8*z2^2*ln2;
Fill Htab5(-1,1,1,0,-1)=-7*li5half-3*ln2*li4half-1/15*ln2^5+457/64*z5+5/
   16*z3*ln2^2+1/4*z2*ln2^3+1/8*z2*z3-33/20*z2^2*ln2;
Fill Htab5(-1,1,1,0,1)=+2*li5half+3*ln2*li4half+13/120*ln2^5-23/64*z5+
   23/16*z3*ln2^2-5/12*z2*ln2^3-9/16*z2*z3-19/40*z2^2*ln2;
Fill Htab5(-1,1,1,1,-1)=-2*li5half-ln2*li4half-1/30*ln2^5+27/32*z5-7/16
   *z3*ln2^2+1/6*z2*ln2^3+7/16*z2*z3;
Fill Htab5(-1,1,1,1,1)=+li5half;
Fill Htab5(0,-1,-1,-1,-1)=-li5half-ln2*li4half-1/30*ln2^5+z5-7/16*z3*
   ln2^2+1/6*z2*ln2^3;
Fill Htab5(0,-1,-1,-1,1)=+li5half-1/120*ln2^5+15/16*z5+7/16*z3*ln2^2-1/
   6*z2*ln2^3-7/8*z2*z3+1/20*z2^2*ln2;
Fill Htab5(0,-1,-1,0,-1)=+177/64*z5-23/16*z2*z3;
Fill Htab5(0,-1,-1,0,1)=+5/8*z5-5/16*z2*z3;
Fill Htab5(0,-1,-1,1,-1)=+li5half+3*ln2*li4half+7/60*ln2^5-125/32*z5+1/
   12*z2*ln2^3+21/16*z2*z3-1/10*z2^2*ln2;
Fill Htab5(0,-1,-1,1,1)=+5*li5half-1/24*ln2^5-123/32*z5-1/12*z2*ln2^3-3/
   16*z2*z3+z2^2*ln2;
Fill Htab5(0,-1,0,-1,-1)=-4*li5half-4*ln2*li4half-2/15*ln2^5+73/64*z5-7/
   4*z3*ln2^2+2/3*z2*ln2^3+3/2*z2*z3;
Fill Htab5(0,-1,0,-1,1)=-4*li5half+1/30*ln2^5+129/16*z5+7/4*z3*ln2^2-1/
   3*z2*ln2^3-2*z2*z3-17/10*z2^2*ln2;
Fill Htab5(0,-1,0,0,-1)=+51/32*z5-3/4*z2*z3;
Fill Htab5(0,-1,0,0,1)=+83/16*z5-21/8*z2*z3;
Fill Htab5(0,-1,0,1,-1)=+8*li5half+4*ln2*li4half+1/10*ln2^5-331/32*z5-1/
   3*z2*ln2^3+9/8*z2*z3+17/10*z2^2*ln2;
Fill Htab5(0,-1,0,1,1)=-41/32*z5+11/16*z2*z3;
Fill Htab5(0,-1,1,-1,-1)=-5*li5half-3*ln2*li4half-1/12*ln2^5+247/32*z5+
   21/16*z3*ln2^2-5/12*z2*ln2^3-21/16*z2*z3-49/40*z2^2*ln2;
Fill Htab5(0,-1,1,-1,1)=-3*li5half+1/40*ln2^5-29/64*z5-21/16*z3*ln2^2+3/
   4*z2*ln2^3+27/16*z2*z3-21/40*z2^2*ln2;
Fill Htab5(0,-1,1,0,-1)=-16*li5half-8*ln2*li4half-1/5*ln2^5+547/32*z5+2/
   3*z2*ln2^3-5/16*z2*z3-17/5*z2^2*ln2;
Fill Htab5(0,-1,1,0,1)=-257/64*z5+5/2*z2*z3-3/8*z2^2*ln2;
Fill Htab5(0,-1,1,1,-1)=-li5half+ln2*li4half+1/20*ln2^5+33/64*z5-1/3*z2
   *ln2^3-1/10*z2^2*ln2;
Fill Htab5(0,-1,1,1,1)=+3*li5half-1/40*ln2^5-1/32*z5-7/8*z2*z3+3/20*
   z2^2*ln2;
Fill Htab5(0,0,-1,-1,-1)=+2*li5half+2*ln2*li4half+1/15*ln2^5-33/32*z5+7/
   8*z3*ln2^2-1/3*z2*ln2^3-1/2*z2*z3;
Fill Htab5(0,0,-1,-1,1)=+4*li5half-1/30*ln2^5-153/32*z5-7/8*z3*ln2^2+1/
   3*z2*ln2^3+3/4*z2*z3+19/20*z2^2*ln2;
Fill Htab5(0,0,-1,0,-1)=+41/32*z5-5/8*z2*z3;
Fill Htab5(0,0,-1,0,1)=-67/16*z5+9/4*z2*z3;
Fill Htab5(0,0,-1,1,-1)=+2*ln2*li4half+1/12*ln2^5-15/8*z5-1/2*z2*ln2^3+
   1/2*z2*z3+11/40*z2^2*ln2;
Fill Htab5(0,0,-1,1,1)=+2*li5half-1/60*ln2^5+15/8*z5+1/6*z2*ln2^3-13/8*
   z2*z3+1/10*z2^2*ln2;
Fill Htab5(0,0,0,-1,-1)=-29/32*z5+1/2*z2*z3;
Fill Htab5(0,0,0,-1,1)=+91/32*z5-3/4*z2*z3-3/4*z2^2*ln2;
Fill Htab5(0,0,0,0,-1)=+15/16*z5;
Fill Htab5(0,0,0,0,1)=+z5;
Fill Htab5(0,0,0,1,-1)=-2*z5+3/8*z2*z3+3/4*z2^2*ln2;
Fill Htab5(0,0,0,1,1)=+2*z5-z2*z3;
Fill Htab5(0,0,1,-1,-1)=-4*li5half-2*ln2*li4half-1/20*ln2^5+47/8*z5+7/8
   *z3*ln2^2+1/6*z2*ln2^3-13/16*z2*z3-49/40*z2^2*ln2;
Fill Htab5(0,0,1,-1,1)=-2*li5half+1/60*ln2^5-159/64*z5-7/8*z3*ln2^2-1/6
   *z2*ln2^3+15/8*z2*z3+11/40*z2^2*ln2;
Fill Htab5(0,0,1,0,-1)=+21/32*z5-1/4*z2*z3;
Fill Htab5(0,0,1,0,1)=-11/2*z5+3*z2*z3;
Fill Htab5(0,0,1,1,-1)=-2*li5half-2*ln2*li4half-1/15*ln2^5+151/64*z5+1/
   3*z2*ln2^3-1/16*z2*z3-3/8*z2^2*ln2;
Fill Htab5(0,0,1,1,1)=+2*z5-z2*z3;
Fill Htab5(0,1,-1,-1,-1)=+4*li5half+ln2*li4half+1/120*ln2^5-39/8*z5-21/
   16*z3*ln2^2+1/3*z2*ln2^3+7/16*z2*z3+51/40*z2^2*ln2;
Fill Htab5(0,1,-1,-1,1)=-4*li5half+1/30*ln2^5+405/64*z5+21/16*z3*ln2^2-
   1/3*z2*ln2^3-21/16*z2*z3-53/40*z2^2*ln2;
Fill Htab5(0,1,-1,0,-1)=+16*li5half+8*ln2*li4half+1/5*ln2^5-507/32*z5-2/
   3*z2*ln2^3-1/4*z2*z3+17/5*z2^2*ln2;
Fill Htab5(0,1,-1,0,1)=+363/64*z5-13/4*z2*z3+3/8*z2^2*ln2;
Fill Htab5(0,1,-1,1,-1)=-3*ln2*li4half-1/8*ln2^5+z5-1/4*z2*ln2^3-3/8*z2
   *z3+21/40*z2^2*ln2;
Fill Htab5(0,1,-1,1,1)=-6*li5half+1/20*ln2^5+29/64*z5+1/4*z2*ln2^3+21/8
   *z2*z3-57/40*z2^2*ln2;
Fill Htab5(0,1,0,-1,-1)=-4*li5half-4*ln2*li4half-2/15*ln2^5+103/32*z5-7/
   4*z3*ln2^2+2/3*z2*ln2^3+7/16*z2*z3;
Fill Htab5(0,1,0,-1,1)=-4*li5half+1/30*ln2^5+259/64*z5+7/4*z3*ln2^2-1/3
   *z2*ln2^3+1/2*z2*z3-83/40*z2^2*ln2;
Fill Htab5(0,1,0,0,-1)=+11/32*z5+1/8*z2*z3;
Fill Htab5(0,1,0,0,1)=+9/2*z5-2*z2*z3;
Fill Htab5(0,1,0,1,-1)=+8*li5half+4*ln2*li4half+1/10*ln2^5-227/32*z5-1/
   3*z2*ln2^3-7/8*z2*z3+83/40*z2^2*ln2;
Fill Htab5(0,1,0,1,1)=-11/2*z5+3*z2*z3;
Fill Htab5(0,1,1,-1,-1)=+4*li5half+3*ln2*li4half+11/120*ln2^5-277/64*z5
   +7/16*z3*ln2^2+1/12*z2*ln2^3+3/16*z2*z3+17/40*z2^2*ln2;
Fill Htab5(0,1,1,-1,1)=+4*li5half-1/30*ln2^5+29/64*z5-7/16*z3*ln2^2-5/
   12*z2*ln2^3-35/16*z2*z3+53/40*z2^2*ln2;
Fill Htab5(0,1,1,0,-1)=+53/64*z5-3/16*z2*z3;
Fill Htab5(0,1,1,0,1)=+9/2*z5-2*z2*z3;
Fill Htab5(0,1,1,1,-1)=-2*li5half-ln2*li4half-1/40*ln2^5-1/32*z5+1/3*z2
   *ln2^3+7/8*z2*z3-1/20*z2^2*ln2;
Fill Htab5(0,1,1,1,1)=+z5;
Fill Htab5(1,-1,-1,-1,-1)=-li5half+1/24*ln2^4*Sinf+1/24*ln2^5+z5+1/2*z3
   *ln2^2-1/6*z2*ln2^3-2/5*z2^2*ln2;
Fill Htab5(1,-1,-1,-1,1)=+2*li5half-li4half*Sinf-1/12*ln2^4*Sinf-1/20*
   ln2^5-123/32*z5-7/8*z3*ln2*Sinf-15/16*z3*ln2^2+1/4*z2*ln2^2*Sinf+1/4
   *z2*ln2^3+15/16*z2*z3+2/5*z2^2*Sinf+4/5*z2^2*ln2;
Fill Htab5(1,-1,-1,0,-1)=-4*li5half-3*li4half*Sinf-3*ln2*li4half-1/8*
   ln2^4*Sinf-11/120*ln2^5+35/32*z5-23/8*z3*ln2*Sinf-23/16*z3*ln2^2+z2*
   ln2^2*Sinf+7/12*z2*ln2^3+3/2*z2*z3+6/5*z2^2*Sinf-3/10*z2^2*ln2;
Fill Htab5(1,-1,-1,0,1)=-3*li5half+1/40*ln2^5+29/16*z5-5/8*z3*ln2*Sinf-
   5/16*z3*ln2^2+1/2*z2*ln2^2*Sinf+1/12*z2*ln2^3+7/16*z2*z3+3/40*z2^2*
   Sinf-13/20*z2^2*ln2;
Fill Htab5(1,-1,-1,1,-1)=-3*li5half+3*li4half*Sinf+1/12*ln2^4*Sinf-1/
   120*ln2^5+369/64*z5+11/4*z3*ln2*Sinf+11/8*z3*ln2^2-3/4*z2*ln2^2*Sinf
   -1/6*z2*ln2^3-11/8*z2*z3-6/5*z2^2*Sinf-53/40*z2^2*ln2;
Fill Htab5(1,-1,-1,1,1)=+1/24*ln2^4*Sinf+1/30*ln2^5-29/64*z5-1/8*z3*ln2
   *Sinf-1/16*z3*ln2^2-1/12*z2*ln2^3+1/16*z2*z3+1/20*z2^2*Sinf+7/40*
   z2^2*ln2;
Fill Htab5(1,-1,0,-1,-1)=+3*li4half*Sinf+3*ln2*li4half+1/8*ln2^4*Sinf+1/
   8*ln2^5+87/32*z5+11/4*z3*ln2*Sinf+43/16*z3*ln2^2-3/4*z2*ln2^2*Sinf-3/
   4*z2*ln2^3-11/8*z2*z3-6/5*z2^2*Sinf-51/40*z2^2*ln2;
Fill Htab5(1,-1,0,-1,1)=+14*li5half-4*li4half*Sinf-1/6*ln2^4*Sinf-7/60*
   ln2^5-521/32*z5-z3*ln2*Sinf-29/16*z3*ln2^2-1/2*z2*ln2^2*Sinf+5/12*z2
   *ln2^3+29/16*z2*z3+5/4*z2^2*Sinf+37/10*z2^2*ln2;
Fill Htab5(1,-1,0,0,-1)=-4*li5half-2*ln2*li4half-1/20*ln2^5+27/8*z5+3/4
   *z3*ln2*Sinf+3/8*z3*ln2^2+1/6*z2*ln2^3+7/16*z2*z3-1/8*z2^2*Sinf-49/
   40*z2^2*ln2;
Fill Htab5(1,-1,0,0,1)=+2*li5half-2*li4half*Sinf-1/12*ln2^4*Sinf-1/60*
   ln2^5-85/16*z5-3/4*z3*ln2*Sinf-3/8*z3*ln2^2+1/2*z2*ln2^2*Sinf+1/6*z2
   *ln2^3+2*z2*z3+3/5*z2^2*Sinf+1/10*z2^2*ln2;
Fill Htab5(1,-1,0,1,-1)=-13*li5half+4*li4half*Sinf-ln2*li4half+1/6*
   ln2^4*Sinf+1/15*ln2^5+911/64*z5+13/8*z3*ln2*Sinf+13/16*z3*ln2^2+1/2*
   z2*ln2^2*Sinf-1/12*z2*ln2^3-13/16*z2*z3-7/5*z2^2*Sinf-18/5*z2^2*ln2;
Fill Htab5(1,-1,0,1,1)=+li5half-li4half*Sinf-1/24*ln2^4*Sinf-1/120*
   ln2^5+81/64*z5+1/8*z3*ln2*Sinf+1/16*z3*ln2^2+1/4*z2*ln2^2*Sinf+1/12*
   z2*ln2^3-1/16*z2*z3+1/8*z2^2*Sinf-43/40*z2^2*ln2;
Fill Htab5(1,-1,1,-1,-1)=+3*li5half-3*li4half*Sinf-1/6*ln2^4*Sinf-7/120
   *ln2^5-375/64*z5-23/8*z3*ln2*Sinf-39/16*z3*ln2^2+z2*ln2^2*Sinf+7/12*
   z2*ln2^3+23/16*z2*z3+6/5*z2^2*Sinf+57/40*z2^2*ln2;
Fill Htab5(1,-1,1,-1,1)=+1/24*ln2^4*Sinf+1/30*ln2^5+29/16*z5+1/4*z3*ln2
   *Sinf+9/8*z3*ln2^2-1/4*z2*ln2^2*Sinf-1/3*z2*ln2^3-9/8*z2*z3+1/40*
   z2^2*Sinf-1/5*z2^2*ln2;
Fill Htab5(1,-1,1,0,-1)=+11*li5half-4*li4half*Sinf+3*ln2*li4half-1/6*
   ln2^4*Sinf+1/30*ln2^5-845/64*z5-13/4*z3*ln2*Sinf-13/8*z3*ln2^2+3/4*
   z2*ln2^2*Sinf+3/4*z2*z3+33/20*z2^2*Sinf+63/20*z2^2*ln2;
Fill Htab5(1,-1,1,0,1)=+4*li5half-li4half*Sinf-1/24*ln2^4*Sinf-1/30*
   ln2^5-29/16*z5-1/4*z3*ln2*Sinf-1/8*z3*ln2^2-1/4*z2*ln2^2*Sinf-13/8*
   z2*z3+19/40*z2^2*Sinf+6/5*z2^2*ln2;
Fill Htab5(1,-1,1,1,-1)=+3*li5half+1/24*ln2^4*Sinf+1/120*ln2^5-81/64*z5
   +7/8*z3*ln2*Sinf+7/16*z3*ln2^2-1/4*z2*ln2^2*Sinf-1/12*z2*ln2^3-7/16*
   z2*z3-1/8*z2^2*Sinf-1/8*z2^2*ln2;
Fill Htab5(1,-1,1,1,1)=-4*li5half+li4half*Sinf;
Fill Htab5(1,0,-1,-1,-1)=-li5half-li4half*Sinf-ln2*li4half-1/24*ln2^4*
   Sinf-1/30*ln2^5+1/8*z5-7/8*z3*ln2*Sinf-7/16*z3*ln2^2+1/4*z2*ln2^2*
   Sinf+1/6*z2*ln2^3+7/16*z2*z3+2/5*z2^2*Sinf;
Fill Htab5(1,0,-1,-1,1)=-3*li5half+2*li4half*Sinf+1/12*ln2^4*Sinf+1/40*
   ln2^5+29/16*z5+1/4*z2*ln2^2*Sinf-1/4*z2*ln2^3-9/20*z2^2*Sinf-3/20*
   z2^2*ln2;
Fill Htab5(1,0,-1,0,-1)=-4*li5half-4*li4half*Sinf-4*ln2*li4half-1/6*
   ln2^4*Sinf-2/15*ln2^5+33/32*z5-7/2*z3*ln2*Sinf-7/4*z3*ln2^2+z2*ln2^2
   *Sinf+2/3*z2*ln2^3+23/16*z2*z3+13/8*z2^2*Sinf;
Fill Htab5(1,0,-1,0,1)=+29/32*z5-5/8*z2*z3+3/40*z2^2*Sinf;
Fill Htab5(1,0,-1,1,-1)=+5*li5half+ln2*li4half-101/64*z5+21/8*z3*ln2*
   Sinf+21/16*z3*ln2^2-3/2*z2*ln2^2*Sinf+1/6*z2*ln2^3-21/16*z2*z3-7/20*
   z2^2*Sinf+1/5*z2^2*ln2;
Fill Htab5(1,0,-1,1,1)=-3*li5half+3*li4half*Sinf+1/8*ln2^4*Sinf+1/40*
   ln2^5-23/64*z5-1/4*z2*ln2^3-11/20*z2^2*Sinf+39/40*z2^2*ln2;
Fill Htab5(1,0,0,-1,-1)=+4*li5half+2*li4half*Sinf+4*ln2*li4half+1/12*
   ln2^4*Sinf+2/15*ln2^5-39/16*z5+7/4*z3*ln2*Sinf+7/4*z3*ln2^2-1/2*z2*
   ln2^2*Sinf-2/3*z2*ln2^3-7/8*z2*z3-3/4*z2^2*Sinf;
Fill Htab5(1,0,0,-1,1)=+2*li5half+2*li4half*Sinf+1/12*ln2^4*Sinf-1/60*
   ln2^5-85/16*z5-7/8*z3*ln2^2-1/2*z2*ln2^2*Sinf+1/6*z2*ln2^3+7/8*z2*z3
   -1/5*z2^2*Sinf+8/5*z2^2*ln2;
Fill Htab5(1,0,0,0,-1)=-59/32*z5+1/2*z2*z3+7/20*z2^2*Sinf;
Fill Htab5(1,0,0,0,1)=-3*z5+z2*z3+2/5*z2^2*Sinf;
Fill Htab5(1,0,0,1,-1)=-2*li5half+1/60*ln2^5+311/64*z5+7/4*z3*ln2*Sinf+
   7/8*z3*ln2^2-1/6*z2*ln2^3-7/8*z2*z3-19/40*z2^2*Sinf-8/5*z2^2*ln2;
Fill Htab5(1,0,0,1,1)=-1/2*z5+1/10*z2^2*Sinf;
Fill Htab5(1,0,1,-1,-1)=-4*li5half-2*li4half*Sinf-3*ln2*li4half-1/12*
   ln2^4*Sinf-11/120*ln2^5+85/64*z5-21/8*z3*ln2*Sinf-35/16*z3*ln2^2+5/4
   *z2*ln2^2*Sinf+5/12*z2*ln2^3+21/16*z2*z3+7/8*z2^2*Sinf-1/20*z2^2*ln2
;
Fill Htab5(1,0,1,-1,1)=+4*li5half-3*li4half*Sinf-1/8*ln2^4*Sinf-1/30*
   ln2^5-29/16*z5+7/8*z3*ln2^2-3/4*z2*ln2^2*Sinf+1/3*z2*ln2^3-7/8*z2*z3
   +7/8*z2^2*Sinf+1/5*z2^2*ln2;
Fill Htab5(1,0,1,0,-1)=-4*li5half-4*li4half*Sinf-4*ln2*li4half-1/6*
   ln2^4*Sinf-2/15*ln2^5+89/64*z5-7/2*z3*ln2*Sinf-7/4*z3*ln2^2+z2*ln2^2
   *Sinf+2/3*z2*ln2^3+3/4*z2*z3+71/40*z2^2*Sinf;
Fill Htab5(1,0,1,0,1)=+2*z5-2*z2*z3+3/10*z2^2*Sinf;
Fill Htab5(1,0,1,1,-1)=+2*li5half+li4half*Sinf+3*ln2*li4half+1/24*ln2^4
   *Sinf+13/120*ln2^5-23/64*z5+7/8*z3*ln2*Sinf+7/16*z3*ln2^2+1/2*z2*
   ln2^2*Sinf-7/12*z2*ln2^3-7/16*z2*z3-9/20*z2^2*Sinf-47/40*z2^2*ln2;
Fill Htab5(1,0,1,1,1)=-4*z5+2/5*z2^2*Sinf;
Fill Htab5(1,1,-1,-1,-1)=-li5half+li4half*Sinf+1/12*ln2^3*Sinf^2+1/6*
   ln2^4*Sinf+7/120*ln2^5+63/32*z5+z3*ln2*Sinf+z3*ln2^2-1/2*z2*ln2^2*
   Sinf-5/12*z2*ln2^3-1/2*z2*z3-2/5*z2^2*Sinf-9/20*z2^2*ln2;
Fill Htab5(1,1,-1,-1,1)=-1/12*ln2^3*Sinf^2-1/8*ln2^4*Sinf-1/20*ln2^5-29/
   64*z5+1/16*z3*Sinf^2-1/2*z3*ln2^2+1/4*z2*ln2^2*Sinf+1/3*z2*ln2^3+7/
   16*z2*z3-1/8*z2^2*Sinf-3/40*z2^2*ln2;
Fill Htab5(1,1,-1,0,-1)=-6*li5half+4*li4half*Sinf-ln2*li4half+1/6*ln2^4
   *Sinf+1/120*ln2^5+61/8*z5-1/8*z3*Sinf^2+21/8*z3*ln2*Sinf+21/16*z3*
   ln2^2+1/4*z2*ln2*Sinf^2-3/4*z2*ln2^2*Sinf-1/6*z2*ln2^3-3/4*z2*z3-3/2
   *z2^2*Sinf-15/8*z2^2*ln2;
Fill Htab5(1,1,-1,0,1)=-3*li5half+3*li4half*Sinf+1/8*ln2^4*Sinf+1/40*
   ln2^5-23/64*z5-5/16*z3*Sinf^2+1/2*z2*ln2*Sinf^2-1/4*z2*ln2^2*Sinf-1/
   12*z2*ln2^3+19/16*z2*z3-29/40*z2^2*Sinf-1/40*z2^2*ln2;
Fill Htab5(1,1,-1,1,-1)=-3*li5half-1/12*ln2^3*Sinf^2-1/8*ln2^4*Sinf-1/
   40*ln2^5+23/64*z5-1/8*z3*Sinf^2-2*z3*ln2*Sinf-z3*ln2^2+1/4*z2*ln2*
   Sinf^2+3/4*z2*ln2^2*Sinf+1/3*z2*ln2^3+9/8*z2*z3+9/40*z2^2*Sinf-1/40*
   z2^2*ln2;
Fill Htab5(1,1,-1,1,1)=+6*li5half-3*li4half*Sinf+1/12*ln2^3*Sinf^2+7/16
   *z3*Sinf^2-1/4*z2*ln2*Sinf^2-1/12*z2*ln2^3-7/16*z2*z3+1/4*z2^2*ln2;
Fill Htab5(1,1,0,-1,-1)=+li5half+ln2*li4half+1/30*ln2^5-25/32*z5+1/16*
   z3*Sinf^2+7/16*z3*ln2^2-1/6*z2*ln2^3-1/16*z2*z3-3/40*z2^2*Sinf;
Fill Htab5(1,1,0,-1,1)=+li5half-3*li4half*Sinf-1/8*ln2^4*Sinf-1/120*
   ln2^5+81/64*z5+13/16*z3*Sinf^2-7/16*z3*ln2^2-3/4*z2*ln2*Sinf^2+3/4*
   z2*ln2^2*Sinf+1/12*z2*ln2^3-3/8*z2*z3+9/40*z2^2*Sinf-13/40*z2^2*ln2;
Fill Htab5(1,1,0,0,-1)=+2*li5half+2*li4half*Sinf+2*ln2*li4half+1/12*
   ln2^4*Sinf+1/15*ln2^5-15/32*z5+3/8*z3*Sinf^2+7/4*z3*ln2*Sinf+7/8*z3*
   ln2^2-1/2*z2*ln2^2*Sinf-1/3*z2*ln2^3-3/4*z2*z3-11/10*z2^2*Sinf;
Fill Htab5(1,1,0,0,1)=-1/2*z5+1/2*z3*Sinf^2+1/2*z2*z3-1/2*z2^2*Sinf;
Fill Htab5(1,1,0,1,-1)=-4*li5half+li4half*Sinf-3*ln2*li4half+1/24*ln2^4
   *Sinf-11/120*ln2^5+81/64*z5-1/2*z3*Sinf^2-7/4*z3*ln2*Sinf-7/8*z3*
   ln2^2+3/4*z2*ln2*Sinf^2-1/4*z2*ln2^2*Sinf+5/12*z2*ln2^3+11/8*z2*z3+1/
   40*z2^2*Sinf+13/40*z2^2*ln2;
Fill Htab5(1,1,0,1,1)=+6*z5+1/2*z3*Sinf^2-1/2*z2*z3-6/5*z2^2*Sinf;
Fill Htab5(1,1,1,-1,-1)=+li5half+1/12*ln2^2*Sinf^3+1/6*ln2^3*Sinf^2+1/8
   *ln2^4*Sinf+1/40*ln2^5+1/32*z5+1/16*z3*Sinf^2+z3*ln2*Sinf+2/3*z3*
   ln2^2-1/4*z2*ln2*Sinf^2-3/4*z2*ln2^2*Sinf-1/3*z2*ln2^3-9/16*z2*z3-1/
   20*z2^2*Sinf+1/5*z2^2*ln2;
Fill Htab5(1,1,1,-1,1)=-4*li5half+3*li4half*Sinf-1/12*ln2^2*Sinf^3-1/6*
   ln2^3*Sinf^2-7/8*z3*Sinf^2-1/6*z3*ln2^2+1/12*z2*Sinf^3+1/2*z2*ln2*
   Sinf^2+1/4*z2*ln2^2*Sinf+1/6*z2*ln2^3+25/24*z2*z3-1/4*z2^2*Sinf-1/2*
   z2^2*ln2;
Fill Htab5(1,1,1,0,-1)=+li5half+li4half*Sinf+ln2*li4half+1/24*ln2^4*
   Sinf+1/30*ln2^5-27/32*z5-5/16*z3*Sinf^2+7/8*z3*ln2*Sinf+7/16*z3*
   ln2^2+1/12*z2*Sinf^3-1/4*z2*ln2^2*Sinf-1/6*z2*ln2^3+1/24*z2*z3-3/8*
   z2^2*Sinf;
Fill Htab5(1,1,1,0,1)=-4*z5-z3*Sinf^2+1/6*z2*Sinf^3+4/3*z2*z3+7/10*z2^2
   *Sinf;
Fill Htab5(1,1,1,1,-1)=+li5half-li4half*Sinf+1/24*ln2*Sinf^4+1/12*ln2^2
   *Sinf^3+1/12*ln2^3*Sinf^2+7/16*z3*Sinf^2+1/3*z3*ln2*Sinf+1/6*z3*
   ln2^2-1/12*z2*Sinf^3-1/2*z2*ln2*Sinf^2-1/4*z2*ln2^2*Sinf-1/12*z2*
   ln2^3-29/48*z2*z3+1/4*z2^2*Sinf+11/40*z2^2*ln2;
Fill Htab5(1,1,1,1,1)=+1/120*Sinf^5+1/5*z5+1/6*z3*Sinf^2-1/12*z2*Sinf^3
   -1/6*z2*z3+1/40*z2^2*Sinf;
Fill Htab5(-1,-1,-1,-1,0)=-li5half+1/120*ln2^5+z5+1/2*z3*ln2^2-1/6*z2*
   ln2^3-2/5*z2^2*ln2;
Fill Htab5(-1,-1,-1,0,0)=+2*li5half-1/60*ln2^5-33/32*z5-1/2*z3*ln2^2+1/
   6*z2*ln2^3-1/2*z2*z3+3/4*z2^2*ln2;
Fill Htab5(-1,-1,-1,1,0)=+4*li5half+3*ln2*li4half+11/120*ln2^5-39/8*z5+
   13/16*z3*ln2^2-1/3*z2*ln2^3+7/16*z2*z3+2/5*z2^2*ln2;
Fill Htab5(-1,-1,0,-1,0)=-4*li5half+1/30*ln2^5+73/64*z5+z3*ln2^2-1/3*z2
   *ln2^3+23/16*z2*z3-11/8*z2^2*ln2;
Fill Htab5(-1,-1,0,0,0)=-29/32*z5+1/2*z2*z3-7/20*z2^2*ln2;
Fill Htab5(-1,-1,0,1,0)=-4*li5half+1/30*ln2^5+103/32*z5+3/4*z3*ln2^2-1/
   3*z2*ln2^3+5/16*z2*z3-51/40*z2^2*ln2;
Fill Htab5(-1,-1,1,-1,0)=-5*li5half-3*ln2*li4half-1/12*ln2^5+247/32*z5-
   1/2*z3*ln2^2+5/12*z2*ln2^3-11/8*z2*z3-7/8*z2^2*ln2;
Fill Htab5(-1,-1,1,0,0)=-4*li5half-2*ln2*li4half-1/20*ln2^5+47/8*z5-3/8
   *z3*ln2^2+1/6*z2*ln2^3-13/16*z2*z3-3/4*z2^2*ln2;
Fill Htab5(-1,-1,1,1,0)=+4*li5half+2*ln2*li4half+1/20*ln2^5-277/64*z5+1/
   16*z3*ln2^2-1/4*z2*ln2^3+1/16*z2*z3+7/8*z2^2*ln2;
Fill Htab5(-1,0,-1,-1,0)=+177/64*z5-11/8*z2*z3-1/8*z2^2*ln2;
Fill Htab5(-1,0,-1,0,0)=+41/32*z5-z2*z3+21/20*z2^2*ln2;
Fill Htab5(-1,0,-1,1,0)=+16*li5half+4*ln2*li4half+1/30*ln2^5-507/32*z5+
   1/3*z2*ln2^3+1/2*z2*z3+119/40*z2^2*ln2;
Fill Htab5(-1,0,0,-1,0)=+51/32*z5-3/8*z2*z3-21/20*z2^2*ln2;
Fill Htab5(-1,0,0,0,0)=+15/16*z5;
Fill Htab5(-1,0,0,1,0)=+11/32*z5+3/8*z2*z3-6/5*z2^2*ln2;
Fill Htab5(-1,0,1,-1,0)=-16*li5half-4*ln2*li4half-1/30*ln2^5+547/32*z5-
   1/3*z2*ln2^3-13/16*z2*z3-139/40*z2^2*ln2;
Fill Htab5(-1,0,1,0,0)=+21/32*z5-3/4*z2*z3+6/5*z2^2*ln2;
Fill Htab5(-1,0,1,1,0)=+53/64*z5-1/16*z2*z3-1/2*z2^2*ln2;
Fill Htab5(-1,1,-1,-1,0)=+li5half+ln2*li4half+1/30*ln2^5-125/32*z5-1/16
   *z3*ln2^2-1/12*z2*ln2^3+3/2*z2*z3+1/10*z2^2*ln2;
Fill Htab5(-1,1,-1,0,0)=-15/8*z5-3/8*z3*ln2^2+7/8*z2*z3+19/40*z2^2*ln2;
Fill Htab5(-1,1,-1,1,0)=+z5+1/2*z3*ln2^2-1/12*z2*ln2^3-5/8*z2*z3-1/10*
   z2^2*ln2;
Fill Htab5(-1,1,0,-1,0)=+8*li5half+4*ln2*li4half+1/10*ln2^5-331/32*z5+3/
   4*z3*ln2^2-1/3*z2*ln2^3+7/8*z2*z3+11/8*z2^2*ln2;
Fill Htab5(-1,1,0,0,0)=-2*z5+3/8*z2*z3+7/20*z2^2*ln2;
Fill Htab5(-1,1,0,1,0)=+8*li5half+4*ln2*li4half+1/10*ln2^5-227/32*z5+z3
   *ln2^2-1/3*z2*ln2^3-7/8*z2*z3+51/40*z2^2*ln2;
Fill Htab5(-1,1,1,-1,0)=-li5half-2*ln2*li4half-3/40*ln2^5+33/64*z5-13/
   16*z3*ln2^2+1/3*z2*ln2^3+3/8*z2*z3-1/20*z2^2*ln2;
Fill Htab5(-1,1,1,0,0)=-2*li5half-2*ln2*li4half-1/15*ln2^5+151/64*z5-1/
   2*z3*ln2^2+1/3*z2*ln2^3+7/16*z2*z3-19/40*z2^2*ln2;
Fill Htab5(-1,1,1,1,0)=-2*li5half-ln2*li4half-1/40*ln2^5-1/32*z5-1/2*z3
   *ln2^2+1/6*z2*ln2^3+1/2*z2*z3+1/20*z2^2*ln2;
Fill Htab5(0,-1,-1,-1,0)=-59/32*z5+15/16*z2*z3;
Fill Htab5(0,-1,-1,0,0)=+23/16*z5-1/2*z2*z3;
Fill Htab5(0,-1,-1,1,0)=-4*li5half+1/30*ln2^5+7/8*z5-1/3*z2*ln2^3+13/16
   *z2*z3-1/5*z2^2*ln2;
Fill Htab5(0,-1,0,-1,0)=-23/4*z5+11/4*z2*z3;
Fill Htab5(0,-1,0,0,0)=-15/4*z5;
Fill Htab5(0,-1,0,1,0)=-2*z5+3/4*z2*z3;
Fill Htab5(0,-1,1,-1,0)=+8*li5half-1/15*ln2^5-3*z5+2/3*z2*ln2^3-29/16*
   z2*z3+23/20*z2^2*ln2;
Fill Htab5(0,-1,1,0,0)=+171/32*z5-3/8*z2*z3-9/4*z2^2*ln2;
Fill Htab5(0,-1,1,1,0)=-4*li5half+1/30*ln2^5+99/64*z5-1/3*z2*ln2^3+1/16
   *z2*z3+7/40*z2^2*ln2;
Fill Htab5(0,0,-1,-1,0)=+23/16*z5-7/8*z2*z3;
Fill Htab5(0,0,-1,0,0)=+45/8*z5;
Fill Htab5(0,0,-1,1,0)=-139/32*z5+9/4*z2^2*ln2;
Fill Htab5(0,0,0,-1,0)=-15/4*z5;
Fill Htab5(0,0,0,1,0)=-4*z5;
Fill Htab5(0,0,1,-1,0)=+171/32*z5-7/8*z2*z3-9/4*z2^2*ln2;
Fill Htab5(0,0,1,0,0)=+6*z5;
Fill Htab5(0,0,1,1,0)=-1/2*z5;
Fill Htab5(0,1,-1,-1,0)=-4*li5half+1/30*ln2^5+7/8*z5-1/3*z2*ln2^3+23/16
   *z2*z3-19/20*z2^2*ln2;
Fill Htab5(0,1,-1,0,0)=-139/32*z5+3/4*z2*z3+9/4*z2^2*ln2;
Fill Htab5(0,1,-1,1,0)=+8*li5half-1/15*ln2^5-19/4*z5+2/3*z2*ln2^3-z2*z3
   +23/20*z2^2*ln2;
Fill Htab5(0,1,0,-1,0)=-2*z5+1/4*z2*z3;
Fill Htab5(0,1,0,0,0)=-4*z5;
Fill Htab5(0,1,0,1,0)=+2*z5-2*z2*z3;
Fill Htab5(0,1,1,-1,0)=-4*li5half+1/30*ln2^5+99/64*z5-1/3*z2*ln2^3+19/
   16*z2*z3-53/40*z2^2*ln2;
Fill Htab5(0,1,1,0,0)=-1/2*z5+z2*z3;
Fill Htab5(0,1,1,1,0)=-3*z5+z2*z3;
Fill Htab5(1,-1,-1,-1,0)=+li5half+li4half*Sinf+1/24*ln2^4*Sinf-1/120*
   ln2^5+15/16*z5+z3*ln2*Sinf+1/2*z3*ln2^2-1/2*z2*ln2^2*Sinf-1/3*z2*
   ln2^3-z2*z3-2/5*z2^2*Sinf+3/10*z2^2*ln2;
Fill Htab5(1,-1,-1,0,0)=+4*li5half-2*li4half*Sinf-1/12*ln2^4*Sinf-1/30*
   ln2^5-153/32*z5-z3*ln2*Sinf-1/2*z3*ln2^2+1/2*z2*ln2^2*Sinf+1/3*z2*
   ln2^3+3/8*z2*z3+3/4*z2^2*Sinf+19/20*z2^2*ln2;
Fill Htab5(1,-1,-1,1,0)=-4*li5half+2*li4half*Sinf+1/12*ln2^4*Sinf+1/30*
   ln2^5+405/64*z5+13/8*z3*ln2*Sinf+13/16*z3*ln2^2-1/4*z2*ln2^2*Sinf+1/
   12*z2*ln2^3-15/16*z2*z3-7/8*z2^2*Sinf-63/40*z2^2*ln2;
Fill Htab5(1,-1,0,-1,0)=-4*li5half+4*li4half*Sinf+1/6*ln2^4*Sinf+1/30*
   ln2^5+129/16*z5+2*z3*ln2*Sinf+z3*ln2^2-z2*ln2^2*Sinf-1/3*z2*ln2^3-33/
   16*z2*z3-11/8*z2^2*Sinf-19/20*z2^2*ln2;
Fill Htab5(1,-1,0,0,0)=+91/32*z5-3/4*z2*z3-7/20*z2^2*Sinf-3/4*z2^2*ln2;
Fill Htab5(1,-1,0,1,0)=-4*li5half+4*li4half*Sinf+1/6*ln2^4*Sinf+1/30*
   ln2^5+259/64*z5+3/2*z3*ln2*Sinf+3/4*z3*ln2^2-z2*ln2^2*Sinf-1/3*z2*
   ln2^3-1/8*z2*z3-51/40*z2^2*Sinf-23/40*z2^2*ln2;
Fill Htab5(1,-1,1,-1,0)=-3*li5half+1/40*ln2^5-29/64*z5-z3*ln2*Sinf-1/2*
   z3*ln2^2+1/4*z2*ln2^2*Sinf+1/6*z2*ln2^3+7/4*z2*z3+1/10*z2^2*Sinf-11/
   40*z2^2*ln2;
Fill Htab5(1,-1,1,0,0)=-2*li5half+1/60*ln2^5-159/64*z5-3/4*z3*ln2*Sinf-
   3/8*z3*ln2^2-1/6*z2*ln2^3+11/8*z2*z3+19/40*z2^2*Sinf+11/40*z2^2*ln2;
Fill Htab5(1,-1,1,1,0)=+4*li5half-li4half*Sinf-1/24*ln2^4*Sinf-1/30*
   ln2^5+29/64*z5+1/8*z3*ln2*Sinf+1/16*z3*ln2^2-1/12*z2*ln2^3-15/16*z2*
   z3-1/20*z2^2*Sinf+13/40*z2^2*ln2;
Fill Htab5(1,0,-1,-1,0)=+5/8*z5-1/8*z2*z3-1/8*z2^2*Sinf;
Fill Htab5(1,0,-1,0,0)=-67/16*z5+3/2*z2*z3+21/20*z2^2*Sinf;
Fill Htab5(1,0,-1,1,0)=-4*li4half*Sinf-1/6*ln2^4*Sinf+363/64*z5+z2*
   ln2^2*Sinf-13/8*z2*z3+13/40*z2^2*Sinf-9/8*z2^2*ln2;
Fill Htab5(1,0,0,-1,0)=+83/16*z5-13/8*z2*z3-21/20*z2^2*Sinf;
Fill Htab5(1,0,0,0,0)=+z5;
Fill Htab5(1,0,0,1,0)=+9/2*z5-z2*z3-6/5*z2^2*Sinf;
Fill Htab5(1,0,1,-1,0)=+4*li4half*Sinf+1/6*ln2^4*Sinf-257/64*z5-z2*
   ln2^2*Sinf+15/8*z2*z3-33/40*z2^2*Sinf+9/8*z2^2*ln2;
Fill Htab5(1,0,1,0,0)=-11/2*z5+2*z2*z3+6/5*z2^2*Sinf;
Fill Htab5(1,0,1,1,0)=+9/2*z5-z2*z3-1/2*z2^2*Sinf;
Fill Htab5(1,1,-1,-1,0)=+5*li5half-2*li4half*Sinf-1/12*ln2^4*Sinf-1/24*
   ln2^5-123/32*z5+1/16*z3*Sinf^2-1/4*z2*ln2*Sinf^2-1/2*z2*ln2^2*Sinf-1/
   6*z2*ln2^3-11/16*z2*z3+7/10*z2^2*Sinf+3/2*z2^2*ln2;
Fill Htab5(1,1,-1,0,0)=+2*li5half-2*li4half*Sinf-1/12*ln2^4*Sinf-1/60*
   ln2^5+15/8*z5+3/8*z3*Sinf^2+1/2*z2*ln2^2*Sinf+1/6*z2*ln2^3-2*z2*z3+1/
   5*z2^2*Sinf+1/10*z2^2*ln2;
Fill Htab5(1,1,-1,1,0)=-6*li5half+3*li4half*Sinf+1/8*ln2^4*Sinf+1/20*
   ln2^5+29/64*z5-1/2*z3*Sinf^2+1/4*z2*ln2*Sinf^2+1/4*z2*ln2^2*Sinf+1/
   12*z2*ln2^3+9/4*z2*z3-3/8*z2^2*Sinf-47/40*z2^2*ln2;
Fill Htab5(1,1,0,-1,0)=-41/32*z5-3/4*z3*Sinf^2+15/16*z2*z3+17/40*z2^2*
   Sinf;
Fill Htab5(1,1,0,0,0)=+2*z5-z2*z3-2/5*z2^2*Sinf;
Fill Htab5(1,1,0,1,0)=-11/2*z5-z3*Sinf^2+3*z2*z3+7/10*z2^2*Sinf;
Fill Htab5(1,1,1,-1,0)=+3*li5half-3*li4half*Sinf-1/8*ln2^4*Sinf-1/40*
   ln2^5-1/32*z5+13/16*z3*Sinf^2-1/12*z2*Sinf^3-3/4*z2*ln2*Sinf^2-89/48
   *z2*z3+4/5*z2^2*Sinf+9/10*z2^2*ln2;
Fill Htab5(1,1,1,0,0)=+2*z5+1/2*z3*Sinf^2-3/2*z2*z3-1/10*z2^2*Sinf;
Fill Htab5(1,1,1,1,0)=+z5+1/2*z3*Sinf^2-1/6*z2*Sinf^3-5/6*z2*z3+1/10*
   z2^2*Sinf;
Fill Htab5(0,0,0,0,0)=0;
