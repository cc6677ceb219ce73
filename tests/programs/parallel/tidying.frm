* Under a tiny budget the values are tidied before each term, and a worker may then be asked for the rest of its input.
Off Statistics;
Symbols ep,k;
CFunctions f,rat;
PolyRatFun rat;
Local F = sum_(k,1,9,f(k)*rat(1,(ep+k)^9*(ep-k)^9));
#do round = 1,60
.sort
Multiply rat((ep+`round')^30,(ep+`round'+1)^30);
.sort
Multiply rat((ep+`round'+1)^30,(ep+`round')^30);
#enddo
.sort
id f(k?) = f(k)*rat((ep+k)^9*(ep-k)^9,1);
Print;
.end
