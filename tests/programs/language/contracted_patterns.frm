* The named indices of a pattern with wildcards are contracted before it is matched.
Off statistics;
Vectors k,l,v;
Indices al,be,ga,de,fixed=0;
Tensors T,U,V,W;
CFunctions f,found;
Symbol s;
Local Tensors = T(k,be) + T(al,be) + U(k,l,ga) + V(ga,de);
Local Others = f(l,s) + k.l + k(de);
Local Unsummed = W(fixed,be)*k(fixed) + W(k,be);
id T(al,be?)*k(al) = found(1,be);
id -U(al,be,ga?)*k(al)*l(be) = found(2,ga);
id d_(al,be?)*V(al,de) = found(3,be);
id f(al,s?)*v?(al) = found(4,v,s);
id k(al)*v?(al) = found(5,v);
id W(fixed,be?)*k(fixed) = found(6,be);
id d_(al,be?)*k(al) = found(7,be);
Print;
.end
