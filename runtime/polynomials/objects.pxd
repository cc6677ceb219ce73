# Reading a normal body as a product of powers of objects: x^2*p.q^-1*f(x) has f(x), p.q and x.
#
#     open_objects(&objects, term.body, term.end, False)
#     while next_object(&objects):
#         ... [objects.start, objects.stop) is a normal factor, to the power objects.power ...

from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport DOTS, LOOSE, SYMBOLS, contents, factor_end, is_function

cdef struct Objects:
    const word* start
    const word* stop
    word power  # 1 except for symbols and dot products: f^2 comes twice
    bint inverts  # x^-2 is read as the object x^-1 to the power 2
    const word* factor
    const word* entry  # the next one in `factor`, or NULL before its first
    const word* end
    word spelled[5]


cdef inline bint has_power(const word* start) noexcept nogil:
    return start[0] == SYMBOLS or start[0] == DOTS


cdef inline bint is_plain_symbol(const word* start) noexcept nogil:
    return start[0] == SYMBOLS and start[3] == 1


cdef inline void open_objects(Objects* objects, const word* body, const word* end, bint inverts) noexcept nogil:
    objects.factor, objects.entry, objects.end, objects.inverts = body, NULL, end, inverts


cdef inline bint next_object(Objects* objects) noexcept nogil:
    cdef const word* factor = objects.factor
    if factor == objects.end:
        return False
    objects.power = 1
    if is_function(factor[0]):
        objects.start = factor
        objects.stop = objects.factor = factor_end(factor)
        return True
    cdef const word* entry = contents(factor) if objects.entry == NULL else objects.entry
    cdef word size = 1 if factor[0] == LOOSE else 3 if factor[0] == DOTS else 2
    cdef word position
    objects.spelled[0], objects.spelled[1] = factor[0], size + 2
    for position in range(size):
        objects.spelled[position + 2] = entry[position]
    if has_power(factor):
        objects.spelled[size + 1] = -1 if objects.inverts and entry[size - 1] < 0 else 1
        objects.power = entry[size - 1] * objects.spelled[size + 1]
    objects.start = objects.spelled
    objects.stop = objects.start + size + 2
    objects.entry = entry + size
    if objects.entry == factor_end(factor):
        objects.factor, objects.entry = objects.entry, NULL
    return True
