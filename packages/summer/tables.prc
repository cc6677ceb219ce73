#define hsTABLESREAD "0"

#procedure tables(WEIGHT)
* Fills Stab1 to Stab`WEIGHT', the sums at infinity, as far as that has not been done.
#do hsweight = `hsTABLESREAD'+1,`WEIGHT'
    #include- tables/stab`hsweight'.h
    #redefine hsTABLESREAD "`hsweight'"
#enddo
#endprocedure

#procedure subinf(SUM,WEIGHT)
* Replaces the sums of argument inf, up to the given weight, by their values.
.sort
#call tables(`WEIGHT')
id `SUM'(R(?a),inf) = hsWord(?a);
ArgExplode hsWord;
#do hsweight = 1,`WEIGHT'
    id hsWord(<hsIndex1?int_>,...,<hsIndex`hsweight'?int_>) =
        Stab`hsweight'(hsIndex1,...,hsIndex`hsweight');
#enddo
ArgImplode hsWord;
id hsWord(?a) = `SUM'(R(?a),inf);
#endprocedure
