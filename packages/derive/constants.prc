#procedure Constants
* The new constants of weight `W', as a sum of Definition(value,indices of an S-sum at infinity).
#switch `W'
#case 1
    Definition(-ln2,-1)
    #break
#case 2
    Definition(z2,2)
    #break
#case 3
    Definition(z3,3)
    #break
#case 4
    Definition(-li4half,-1,1,1,1)
    #break
#case 5
    Definition(z5,5) + Definition(-li5half,-1,1,1,1,1)
    #break
#case 6
    Definition(s6,-5,-1) + Definition(-li6half,-1,1,1,1,1,1)
    #break
#case 7
    Definition(z7,7) + Definition(-li7half,-1,1,1,1,1,1,1)
    + Definition(s7a,-5,1,1) + Definition(s7b,5,-1,-1)
    #break
#case 8
    Definition(-li8half,-1,1,1,1,1,1,1,1) + Definition(s8a,5,3) + Definition(s8b,-7,-1)
    + Definition(s8c,-5,-1,-1,-1) + Definition(s8d,-5,-1,1,1)
    #break
#case 9
*   The other six constants of this weight have no names; see SolveRelations.
    Definition(z9,9) + Definition(-li9half,-1,1,1,1,1,1,1,1,1)
    #break
#default
    0
    #break
#endswitch
#endprocedure
