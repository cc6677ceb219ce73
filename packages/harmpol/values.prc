* Values at 1. hplOne(word) is a value still to be looked up; the tables are read to the weight that occurs.

* The weight to which the tables have been read.
#define hplread "0"

#procedure htables(weight)
* Reads Htab1 to Htab`weight', unless they have been read already.
#do hplw = {`hplread'+1},`weight'
    #include- tables/htab`hplw'.h
    #redefine hplread "`hplw'"
#enddo
#endprocedure

#procedure hvalues(H)
* Replaces each H(R(...),1) by its value in the tables.
#call hexpand(`H',1)
id `H'(R(?a),1) = hplOne(?a);
#call hpllookup
#endprocedure

#procedure hplregularise(log)
* hplReg(R(word),1) is the limit of H at 1 when the divergent H(R(1),x) is given the value log.
* Unlike the divergent entries of the tables, such limits obey the shuffle algebra.
#call hplleadingones(hplReg,1)
id hplReg(R,1) = 1;
id hplReg(R(?a),1) = hplOne(?a);
id hplLog = `log';
#endprocedure

#procedure hpllookup
#$hplhighest = 0;
id hplOne(?a) = hplOne(?a)*hplWeight(nargs_(?a));
repeat id hplWeight(hpla?)*hplWeight(hplb?) = hplWeight(max_(hpla,hplb));
if (match(hplWeight(hpla?$hplweight)));
    if ($hplweight > $hplhighest) $hplhighest = $hplweight;
    id hplWeight(hpla?) = 1;
endif;
ModuleOption maximum,$hplhighest;
ModuleOption local,$hplweight;
.sort:weight;
#if `$hplhighest' > 0
    #call htables(`$hplhighest')
    id hplOne(?a) = hplOne(nargs_(?a),R(?a));
    #do hplw = 1,`$hplhighest'
        id hplOne(`hplw',R(?a)) = Htab`hplw'(?a);
    #enddo
    .sort:values;
#endif
#endprocedure
