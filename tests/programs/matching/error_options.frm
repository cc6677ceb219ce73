Symbol x;
CFunction fs(symmetric);
Local E = x*fs(1);
id once only x = 1;
.end
