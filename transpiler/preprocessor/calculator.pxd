# Work out every pair of braces that holds a sum, innermost first. `listener.warn(text)` gets the warnings.
cpdef str calculate(str text, object listener=*)
# The value of a sum without braces, or None if it is not one.
cpdef object evaluate(str text)
# The value of digits with at most a sign before them and blanks around them, or None.
cpdef object parse_integer(str text)
