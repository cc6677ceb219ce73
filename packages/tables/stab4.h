* Weight 4 of the harmonic sums at infinity.
* Written by derive/derive.frm; do not edit.
Fill Stab4(-1,-1,-1,-1)=+1/24*ln2^4+1/4*z3*ln2+1/4*z2*ln2^2+9/40*z2^2;
Fill Stab4(-1,-1,-1,1)=+1/24*ln2^4+1/4*z3*ln2+1/4*z2*ln2^2-19/40*z2^2;
Fill Stab4(-1,-1,0,-1)=+z3*ln2-1/4*z2*ln2^2-3/5*z2^2;
Fill Stab4(-1,-1,0,1)=+3*li4half+1/8*ln2^4+z3*ln2-1/4*z2*ln2^2-3/8*z2^2
;
Fill Stab4(-1,-1,1,-1)=+3*li4half+1/6*ln2^4+7/8*z3*ln2-1/2*z2*ln2^2-6/5
   *z2^2;
Fill Stab4(-1,-1,1,1)=+3*li4half+1/6*ln2^4+7/8*z3*ln2-1/2*z2*ln2^2;
Fill Stab4(-1,0,-1,-1)=+4*li4half+1/6*ln2^4+5/8*z3*ln2+1/2*z2*ln2^2-7/5
   *z2^2;
Fill Stab4(-1,0,-1,1)=+3*li4half+1/8*ln2^4+5/8*z3*ln2-3/4*z2*ln2^2-9/40
   *z2^2;
Fill Stab4(-1,0,0,-1)=+2*li4half+1/12*ln2^4+3/4*z3*ln2-1/2*z2*ln2^2-1/5
   *z2^2;
Fill Stab4(-1,0,0,1)=+3/4*z3*ln2-19/40*z2^2;
Fill Stab4(-1,0,1,-1)=-4*li4half-1/6*ln2^4-1/4*z3*ln2-1/2*z2*ln2^2+5/4*
   z2^2;
Fill Stab4(-1,0,1,1)=-li4half-1/24*ln2^4-1/4*z3*ln2+1/4*z2*ln2^2-1/40*
   z2^2;
Fill Stab4(-1,1,-1,-1)=+1/24*ln2^4-1/8*z3*ln2-1/4*z2*ln2^2-1/8*z2^2;
Fill Stab4(-1,1,-1,1)=+1/24*ln2^4-1/8*z3*ln2-1/4*z2*ln2^2+3/8*z2^2;
Fill Stab4(-1,1,0,-1)=+2*li4half+1/12*ln2^4+1/8*z3*ln2-1/5*z2^2;
Fill Stab4(-1,1,0,1)=-li4half-1/24*ln2^4+1/8*z3*ln2-1/20*z2^2;
Fill Stab4(-1,1,1,-1)=-li4half+2/5*z2^2;
Fill Stab4(-1,1,1,1)=-li4half;
Fill Stab4(0,-1,-1,-1)=-4*li4half-1/6*ln2^4-21/8*z3*ln2-1/2*z2*ln2^2+7/
   5*z2^2;
Fill Stab4(0,-1,-1,1)=-3*li4half-1/8*ln2^4+39/40*z2^2;
Fill Stab4(0,-1,0,-1)=+13/40*z2^2;
Fill Stab4(0,-1,0,1)=-4*li4half-1/6*ln2^4-7/2*z3*ln2+z2*ln2^2+51/40*
   z2^2;
Fill Stab4(0,-1,1,-1)=+3/4*z2*ln2^2+3/40*z2^2;
Fill Stab4(0,-1,1,1)=-li4half-1/24*ln2^4-7/8*z3*ln2+1/4*z2*ln2^2+1/8*
   z2^2;
Fill Stab4(0,0,-1,-1)=-2*li4half-1/12*ln2^4+1/2*z2*ln2^2+3/5*z2^2;
Fill Stab4(0,0,-1,1)=+2*li4half+1/12*ln2^4+7/4*z3*ln2-1/2*z2*ln2^2-11/
   10*z2^2;
Fill Stab4(0,0,0,-1)=-7/20*z2^2;
Fill Stab4(0,0,0,1)=+2/5*z2^2;
Fill Stab4(0,0,1,-1)=-7/4*z3*ln2+1/8*z2^2;
Fill Stab4(0,0,1,1)=+1/2*z2^2;
Fill Stab4(0,1,-1,-1)=+li4half+1/24*ln2^4+5/4*z2*ln2^2+1/40*z2^2;
Fill Stab4(0,1,-1,1)=+4*li4half+1/6*ln2^4+21/8*z3*ln2-1/4*z2*ln2^2-2*
   z2^2;
Fill Stab4(0,1,0,-1)=+4*li4half+1/6*ln2^4+7/2*z3*ln2-z2*ln2^2-17/8*z2^2
;
Fill Stab4(0,1,0,1)=+7/10*z2^2;
Fill Stab4(0,1,1,-1)=+3*li4half+1/8*ln2^4+7/8*z3*ln2-3/2*z2*ln2^2-6/5*
   z2^2;
Fill Stab4(0,1,1,1)=+6/5*z2^2;
Fill Stab4(1,-1,-1,-1)=-3*li4half-1/6*ln2^3*Sinf-1/4*ln2^4-1/4*z3*Sinf-
   2*z3*ln2-1/2*z2*ln2*Sinf+1/4*z2*ln2^2+6/5*z2^2;
Fill Stab4(1,-1,-1,1)=-3*li4half-1/6*ln2^3*Sinf-1/4*ln2^4+7/4*z3*Sinf-1/
   2*z2*ln2*Sinf+1/4*z2*ln2^2;
Fill Stab4(1,-1,0,-1)=-3*li4half-1/8*ln2^4+13/8*z3*Sinf-z2*ln2*Sinf+1/4
   *z2*ln2^2+11/20*z2^2;
Fill Stab4(1,-1,0,1)=-2*li4half-1/12*ln2^4-z3*Sinf-21/8*z3*ln2+1/2*z2*
   ln2*Sinf+3/4*z2*ln2^2+7/8*z2^2;
Fill Stab4(1,-1,1,-1)=-1/6*ln2^3*Sinf-1/8*ln2^4+1/8*z3*Sinf+1/2*z2*ln2*
   Sinf+1/2*z2*ln2^2-1/20*z2^2;
Fill Stab4(1,-1,1,1)=-1/6*ln2^3*Sinf-1/8*ln2^4-7/8*z3*Sinf-z3*ln2+1/2*
   z2*ln2*Sinf+1/2*z2*ln2^2+1/20*z2^2;
Fill Stab4(1,0,-1,-1)=+li4half+1/24*ln2^4-5/8*z3*Sinf+3/2*z2*ln2*Sinf-1/
   4*z2*ln2^2-1/8*z2^2;
Fill Stab4(1,0,-1,1)=-5/8*z3*Sinf-3/40*z2^2;
Fill Stab4(1,0,0,-1)=-2*li4half-1/12*ln2^4-3/4*z3*Sinf-7/4*z3*ln2+1/2*
   z2*ln2^2+3/4*z2^2;
Fill Stab4(1,0,0,1)=+z3*Sinf-1/10*z2^2;
Fill Stab4(1,0,1,-1)=-3*li4half-1/8*ln2^4+1/4*z3*Sinf-7/4*z3*ln2-3/2*z2
   *ln2*Sinf+3/4*z2*ln2^2+6/5*z2^2;
Fill Stab4(1,0,1,1)=+2*z3*Sinf-6/5*z2^2;
Fill Stab4(1,1,-1,-1)=+li4half+1/4*ln2^2*Sinf^2+1/3*ln2^3*Sinf+1/6*
   ln2^4-7/8*z3*Sinf+1/4*z2*Sinf^2+1/2*z2*ln2*Sinf+1/4*z2*ln2^2+1/4*
   z2^2;
Fill Stab4(1,1,-1,1)=+li4half+1/4*ln2^2*Sinf^2+1/3*ln2^3*Sinf+1/6*ln2^4
   +1/8*z3*Sinf+z3*ln2-1/4*z2*Sinf^2-1/2*z2*ln2*Sinf-1/4*z2*ln2^2-13/20
   *z2^2;
Fill Stab4(1,1,0,-1)=+li4half+1/24*ln2^4-1/8*z3*Sinf+7/8*z3*ln2-1/4*z2*
   Sinf^2-1/4*z2*ln2^2-13/20*z2^2;
Fill Stab4(1,1,0,1)=-z3*Sinf+1/2*z2*Sinf^2+9/10*z2^2;
Fill Stab4(1,1,1,-1)=-1/6*ln2*Sinf^3-1/4*ln2^2*Sinf^2-1/6*ln2^3*Sinf-1/
   24*ln2^4-1/3*z3*ln2-1/2*z2*ln2*Sinf-1/4*z2*ln2^2;
Fill Stab4(1,1,1,1)=+1/24*Sinf^4+1/3*z3*Sinf+1/4*z2*Sinf^2+9/40*z2^2;
