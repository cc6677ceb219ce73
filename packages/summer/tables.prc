#procedure tables(WEIGHT)
* Reads Stab1 to Stab`WEIGHT', the sums at infinity, unless they have been read already.
#do hsweight = 1,`WEIGHT'
    #ifndef `hsSTAB`hsweight''
        #include- tables/stab`hsweight'.h
    #endif
#enddo
#endprocedure
