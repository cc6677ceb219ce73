#procedure hbasis(H,x)
* Writes products of H(R(...),x) as sums of single ones: the product of two is the shuffle of their words.
* One product to a module lets equal words merge before they are multiplied again.
#call hexpand(`H',`x')
#do hplagain = 1,1
    id,once `H'(R(?a),`x')*`H'(R(?b),`x') = hplShuffle(?a)*hplShuffle(?b);
    Shuffle,hplShuffle;
    if (match(hplShuffle(?a)*`H'(R(?b),`x'))) redefine hplagain "0";
    id hplShuffle(?a) = `H'(R(?a),`x');
    .sort:hbasis;
#enddo
#endprocedure
