Symbol x;
CFunction fs(symmetric);
Local E = x*fs(1);
Multiply x;
also x = 1;
.end
