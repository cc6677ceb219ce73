Off statistics;
Symbol x;
#do i = 1,6
Local F`i' = `i'*x;
#enddo
.sort
Hide F1,F2; Skip F3; IntoHide F4; Drop F5; Skip F5; Drop Unknown;
#message `NUMACTIVEEXPRS_': `ACTIVEEXPRNAMES_'
Multiply x;
Print;
.sort
Unhide; NUnhide F2; Skip; NSkip F6;
Local G = F2;
Multiply x;
Print;
.sort
PushHide;
Local H = 1;
.sort
PushHide;
Local I = 1;
Multiply 2;
.sort
PopHide;
Multiply 3;
Print;
.sort
PopHide;
Print;
.sort
Drop; NDrop F1;
.sort
Unhide;
Print;
.end
