* The other name of summer6.h.
#include- summer6.h
