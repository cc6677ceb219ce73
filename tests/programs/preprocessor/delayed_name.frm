* A delayed variable waits in the value of a #define, but not in its name.
#define j "0"
#define stem "a`~j'"
#define copy "`stem'"
#define `stem' "x`~j'"
#redefine j "1"
#define a10 "z"
#message `copy' `a0'
* The old quotes may hold a nested name.
#redefine a0 "'a`j'0'-y"
#message `a0'
.end
