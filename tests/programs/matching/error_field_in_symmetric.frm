Symbol x;
CFunction fs(symmetric);
Local E = x*fs(1);
id fs(?a) = 1;
.end
