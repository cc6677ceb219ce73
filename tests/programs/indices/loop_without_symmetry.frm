CFunctions f,g;
Local F = 1;
ReplaceLoop f,arguments=3,loopsize=all,outfun=g;
.end
