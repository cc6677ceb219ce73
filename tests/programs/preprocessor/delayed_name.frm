* A delayed variable waits in the value of a #define, but not in its name.
#define j "0"
#define stem "a`~j'"
#define copy "`stem'"
#define `stem' "x`~j'"
#redefine j "1"
#message `copy' `a0'
.end
