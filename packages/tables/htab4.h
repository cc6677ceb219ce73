* Weight 4 of the harmonic polylogarithms at 1.
* Written by derive/derive.frm; do not edit.
Fill Htab4(-1,-1,-1,-1)=+1/24*ln2^4;
Fill Htab4(-1,-1,-1,1)=-li4half-1/12*ln2^4-7/8*z3*ln2+1/4*z2*ln2^2+2/5*
   z2^2;
Fill Htab4(-1,-1,0,-1)=-3*li4half-1/8*ln2^4-23/8*z3*ln2+z2*ln2^2+6/5*
   z2^2;
Fill Htab4(-1,-1,0,1)=-5/8*z3*ln2+1/2*z2*ln2^2+3/40*z2^2;
Fill Htab4(-1,-1,1,-1)=+3*li4half+1/12*ln2^4+11/4*z3*ln2-3/4*z2*ln2^2-6/
   5*z2^2;
Fill Htab4(-1,-1,1,1)=+1/24*ln2^4-1/8*z3*ln2+1/20*z2^2;
Fill Htab4(-1,0,-1,-1)=+3*li4half+1/8*ln2^4+11/4*z3*ln2-3/4*z2*ln2^2-6/
   5*z2^2;
Fill Htab4(-1,0,-1,1)=-4*li4half-1/6*ln2^4-z3*ln2-1/2*z2*ln2^2+5/4*z2^2
;
Fill Htab4(-1,0,0,-1)=+3/4*z3*ln2-1/8*z2^2;
Fill Htab4(-1,0,0,1)=-2*li4half-1/12*ln2^4-3/4*z3*ln2+1/2*z2*ln2^2+3/5*
   z2^2;
Fill Htab4(-1,0,1,-1)=+4*li4half+1/6*ln2^4+13/8*z3*ln2+1/2*z2*ln2^2-7/5
   *z2^2;
Fill Htab4(-1,0,1,1)=-li4half-1/24*ln2^4+1/8*z3*ln2+1/4*z2*ln2^2+1/8*
   z2^2;
Fill Htab4(-1,1,-1,-1)=-3*li4half-1/6*ln2^4-23/8*z3*ln2+z2*ln2^2+6/5*
   z2^2;
Fill Htab4(-1,1,-1,1)=+1/24*ln2^4+1/4*z3*ln2-1/4*z2*ln2^2+1/40*z2^2;
Fill Htab4(-1,1,0,-1)=-4*li4half-1/6*ln2^4-13/4*z3*ln2+3/4*z2*ln2^2+33/
   20*z2^2;
Fill Htab4(-1,1,0,1)=-li4half-1/24*ln2^4-1/4*z3*ln2-1/4*z2*ln2^2+19/40*
   z2^2;
Fill Htab4(-1,1,1,-1)=+1/24*ln2^4+7/8*z3*ln2-1/4*z2*ln2^2-1/8*z2^2;
Fill Htab4(-1,1,1,1)=+li4half;
Fill Htab4(0,-1,-1,-1)=-li4half-1/24*ln2^4-7/8*z3*ln2+1/4*z2*ln2^2+2/5*
   z2^2;
Fill Htab4(0,-1,-1,1)=+2*li4half+1/12*ln2^4+1/4*z2*ln2^2-9/20*z2^2;
Fill Htab4(0,-1,0,-1)=-4*li4half-1/6*ln2^4-7/2*z3*ln2+z2*ln2^2+13/8*
   z2^2;
Fill Htab4(0,-1,0,1)=+3/40*z2^2;
Fill Htab4(0,-1,1,-1)=+21/8*z3*ln2-3/2*z2*ln2^2-7/20*z2^2;
Fill Htab4(0,-1,1,1)=+3*li4half+1/8*ln2^4-11/20*z2^2;
Fill Htab4(0,0,-1,-1)=+2*li4half+1/12*ln2^4+7/4*z3*ln2-1/2*z2*ln2^2-3/4
   *z2^2;
Fill Htab4(0,0,-1,1)=+2*li4half+1/12*ln2^4-1/2*z2*ln2^2-1/5*z2^2;
Fill Htab4(0,0,0,-1)=+7/20*z2^2;
Fill Htab4(0,0,0,1)=+2/5*z2^2;
Fill Htab4(0,0,1,-1)=+7/4*z3*ln2-19/40*z2^2;
Fill Htab4(0,0,1,1)=+1/10*z2^2;
Fill Htab4(0,1,-1,-1)=-2*li4half-1/12*ln2^4-21/8*z3*ln2+5/4*z2*ln2^2+7/
   8*z2^2;
Fill Htab4(0,1,-1,1)=-3*li4half-1/8*ln2^4-3/4*z2*ln2^2+7/8*z2^2;
Fill Htab4(0,1,0,-1)=-4*li4half-1/6*ln2^4-7/2*z3*ln2+z2*ln2^2+71/40*
   z2^2;
Fill Htab4(0,1,0,1)=+3/10*z2^2;
Fill Htab4(0,1,1,-1)=+li4half+1/24*ln2^4+7/8*z3*ln2+1/2*z2*ln2^2-9/20*
   z2^2;
Fill Htab4(0,1,1,1)=+2/5*z2^2;
Fill Htab4(1,-1,-1,-1)=+li4half+1/6*ln2^3*Sinf+1/6*ln2^4+z3*ln2-1/2*z2*
   ln2^2-2/5*z2^2;
Fill Htab4(1,-1,-1,1)=-1/6*ln2^3*Sinf-1/8*ln2^4+1/8*z3*Sinf+1/4*z2*
   ln2^2-1/8*z2^2;
Fill Htab4(1,-1,0,-1)=+4*li4half+1/6*ln2^4-1/4*z3*Sinf+21/8*z3*ln2+1/2*
   z2*ln2*Sinf-3/4*z2*ln2^2-3/2*z2^2;
Fill Htab4(1,-1,0,1)=+3*li4half+1/8*ln2^4-5/8*z3*Sinf+z2*ln2*Sinf-1/4*
   z2*ln2^2-29/40*z2^2;
Fill Htab4(1,-1,1,-1)=-1/6*ln2^3*Sinf-1/8*ln2^4-1/4*z3*Sinf-2*z3*ln2+1/
   2*z2*ln2*Sinf+3/4*z2*ln2^2+9/40*z2^2;
Fill Htab4(1,-1,1,1)=-3*li4half+1/6*ln2^3*Sinf+7/8*z3*Sinf-1/2*z2*ln2*
   Sinf;
Fill Htab4(1,0,-1,-1)=+1/8*z3*Sinf-3/40*z2^2;
Fill Htab4(1,0,-1,1)=-3*li4half-1/8*ln2^4+13/8*z3*Sinf-3/2*z2*ln2*Sinf+
   3/4*z2*ln2^2+9/40*z2^2;
Fill Htab4(1,0,0,-1)=+2*li4half+1/12*ln2^4+3/4*z3*Sinf+7/4*z3*ln2-1/2*
   z2*ln2^2-11/10*z2^2;
Fill Htab4(1,0,0,1)=+z3*Sinf-1/2*z2^2;
Fill Htab4(1,0,1,-1)=+li4half+1/24*ln2^4-z3*Sinf-7/4*z3*ln2+3/2*z2*ln2*
   Sinf-1/4*z2*ln2^2+1/40*z2^2;
Fill Htab4(1,0,1,1)=+z3*Sinf-6/5*z2^2;
Fill Htab4(1,1,-1,-1)=+1/4*ln2^2*Sinf^2+1/3*ln2^3*Sinf+1/8*ln2^4+1/8*z3
   *Sinf+z3*ln2-1/2*z2*ln2*Sinf-3/4*z2*ln2^2-1/20*z2^2;
Fill Htab4(1,1,-1,1)=+3*li4half-1/4*ln2^2*Sinf^2-1/3*ln2^3*Sinf-7/4*z3*
   Sinf+1/4*z2*Sinf^2+z2*ln2*Sinf+1/4*z2*ln2^2-1/4*z2^2;
Fill Htab4(1,1,0,-1)=+li4half+1/24*ln2^4-5/8*z3*Sinf+7/8*z3*ln2+1/4*z2*
   Sinf^2-1/4*z2*ln2^2-3/8*z2^2;
Fill Htab4(1,1,0,1)=-2*z3*Sinf+1/2*z2*Sinf^2+7/10*z2^2;
Fill Htab4(1,1,1,-1)=-li4half+1/6*ln2*Sinf^3+1/4*ln2^2*Sinf^2+1/6*ln2^3
   *Sinf+7/8*z3*Sinf+1/3*z3*ln2-1/4*z2*Sinf^2-z2*ln2*Sinf-1/4*z2*ln2^2+
   1/4*z2^2;
Fill Htab4(1,1,1,1)=+1/24*Sinf^4+1/3*z3*Sinf-1/4*z2*Sinf^2+1/40*z2^2;
Fill Htab4(-1,-1,-1,0)=+li4half+1/24*ln2^4+z3*ln2-1/2*z2*ln2^2-2/5*z2^2
;
Fill Htab4(-1,-1,0,0)=-2*li4half-1/12*ln2^4-z3*ln2+1/2*z2*ln2^2+3/4*
   z2^2;
Fill Htab4(-1,-1,1,0)=+2*li4half+1/12*ln2^4+13/8*z3*ln2-1/4*z2*ln2^2-7/
   8*z2^2;
Fill Htab4(-1,0,-1,0)=+4*li4half+1/6*ln2^4+2*z3*ln2-z2*ln2^2-11/8*z2^2;
Fill Htab4(-1,0,0,0)=-7/20*z2^2;
Fill Htab4(-1,0,1,0)=+4*li4half+1/6*ln2^4+3/2*z3*ln2-z2*ln2^2-51/40*
   z2^2;
Fill Htab4(-1,1,-1,0)=-z3*ln2+1/4*z2*ln2^2+1/10*z2^2;
Fill Htab4(-1,1,0,0)=-3/4*z3*ln2+19/40*z2^2;
Fill Htab4(-1,1,1,0)=-li4half-1/24*ln2^4+1/8*z3*ln2-1/20*z2^2;
Fill Htab4(0,-1,-1,0)=-1/8*z2^2;
Fill Htab4(0,-1,0,0)=+21/20*z2^2;
Fill Htab4(0,-1,1,0)=-4*li4half-1/6*ln2^4+z2*ln2^2+13/40*z2^2;
Fill Htab4(0,0,-1,0)=-21/20*z2^2;
Fill Htab4(0,0,1,0)=-6/5*z2^2;
Fill Htab4(0,1,-1,0)=+4*li4half+1/6*ln2^4-z2*ln2^2-33/40*z2^2;
Fill Htab4(0,1,0,0)=+6/5*z2^2;
Fill Htab4(0,1,1,0)=-1/2*z2^2;
Fill Htab4(1,-1,-1,0)=-2*li4half-1/12*ln2^4+1/8*z3*Sinf-1/2*z2*ln2*Sinf
   -1/2*z2*ln2^2+7/10*z2^2;
Fill Htab4(1,-1,0,0)=-2*li4half-1/12*ln2^4+3/4*z3*Sinf+1/2*z2*ln2^2+1/5
   *z2^2;
Fill Htab4(1,-1,1,0)=+3*li4half+1/8*ln2^4-z3*Sinf+1/2*z2*ln2*Sinf+1/4*
   z2*ln2^2-3/8*z2^2;
Fill Htab4(1,0,-1,0)=-3/2*z3*Sinf+17/40*z2^2;
Fill Htab4(1,0,0,0)=-2/5*z2^2;
Fill Htab4(1,0,1,0)=-2*z3*Sinf+7/10*z2^2;
Fill Htab4(1,1,-1,0)=-3*li4half-1/8*ln2^4+13/8*z3*Sinf-1/4*z2*Sinf^2-3/
   2*z2*ln2*Sinf+4/5*z2^2;
Fill Htab4(1,1,0,0)=+z3*Sinf-1/10*z2^2;
Fill Htab4(1,1,1,0)=+z3*Sinf-1/2*z2*Sinf^2+1/10*z2^2;
Fill Htab4(0,0,0,0)=0;
