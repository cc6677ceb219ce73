* AlsoDollars reduces a $-variable wherever its value is worked out.
Off statistics;
Symbols u,v;
CFunction f;
Modulus AlsoDollars PrintPowersOf(2) 11;
#$early = 25*u + v/3 + 22 + f(13);
#message `$early'
#inside $early
    Multiply 6;
#endinside
#message `$early'
Local F = f(14*u) + v;
if (match(f(u?$seen)));
    Argument f;
        $late = 3*term_ + 11*v;
    EndArgument;
    Print "%$ and %$", $seen, $late;
    Inside $late;
        Multiply 5;
    EndInside;
    Print "%$", $late;
endif;
ModuleOption local $seen,$late;
.sort
Modulus AlsoDollars AlsoFunctions AlsoPowers PlusMin 11;
#$early = 20*u^13*f(15);
#message `$early'
.sort
Modulus NoDollars 11;
#$early = 20*u;
#message `$early'
.end
