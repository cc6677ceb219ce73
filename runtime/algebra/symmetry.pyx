"""The standard order of the arguments of symmetric, antisymmetric and cyclic functions."""

from libc.string cimport memcpy

from formc.runtime.algebra.factors cimport check_after
from formc.runtime.core.environment cimport ANTISYMMETRIC, REVERSE_CYCLIC, SYMMETRIC
from formc.runtime.core.order cimport compare_for_symmetry
from formc.runtime.core.terms cimport (
    COMPOSITE, INTEGER, TENSOR, argument_end, contents, count_arguments, factor_end, tag_of,
)
from formc.runtime.core.worker cimport allocate, put_argument


cdef inline int compare(const word* left, const word* right, bint tensor) noexcept nogil:
    if tensor or tag_of(left[0]) == INTEGER == tag_of(right[0]):
        return (left[0] > right[0]) - (left[0] < right[0])
    return compare_for_symmetry(left, right)


cdef int sort_arguments(const word** arguments, long count, bint tensor, bint antisymmetric, Worker w) except -2 nogil:
    cdef int sign = 1, order
    cdef long number, place
    cdef const word* argument
    for number in range(1, count):
        argument = arguments[number]
        place = number
        while place:
            order = compare(arguments[place - 1], argument, tensor)
            if order == 0 and antisymmetric:
                return 0
            if order <= 0:
                break
            arguments[place] = arguments[place - 1]
            place -= 1
            sign = -sign
        arguments[place] = argument
        check_after(w, number - place)
    return sign if antisymmetric else 1


# A way round a cycle of arguments.
cdef struct Walk:
    long start
    long direction


cdef inline const word* walk_to(const word** arguments, long count, Walk walk, long distance) noexcept nogil:
    return arguments[(walk.start + walk.direction * distance + count) % count]


cdef Walk smallest_walk(const word** arguments, long count, bint tensor, bint reversible) noexcept nogil:
    cdef Walk best = Walk(0, 1), walk
    cdef long number, distance
    cdef int order
    for number in range(1, 2 * count if reversible else count):
        walk = Walk(number % count, 1 if number < count else -1)
        for distance in range(count):
            order = compare(
                walk_to(arguments, count, walk, distance), walk_to(arguments, count, best, distance), tensor)
            if order < 0:
                best = walk
            if order:
                break
    return best


# Integers, and the slots of a tensor, are single words in the order of their values. So they can be moved in place.


cdef inline int sort_slots(word* slots, long count, bint antisymmetric, Worker w) except -2 nogil:
    cdef long number, place, exchanges = 0
    cdef word slot
    for number in range(1, count):
        slot, place = slots[number], number
        while place and slots[place - 1] > slot:
            slots[place] = slots[place - 1]
            place -= 1
        slots[place] = slot
        if antisymmetric and place and slots[place - 1] == slot:
            return 0
        exchanges += number - place
        check_after(w, number - place)
    return -1 if antisymmetric and exchanges & 1 else 1


cdef inline void rotate_slots(word* slots, long count, word* twice) noexcept nogil:
    cdef long best = 0, start, distance
    for start in range(count):
        twice[start] = twice[count + start] = slots[start]
    for start in range(1, count):
        distance = 0
        while distance < count - 1 and twice[start + distance] == twice[best + distance]:
            distance += 1
        if twice[start + distance] < twice[best + distance]:
            best = start
    for distance in range(count if best else 0):
        slots[distance] = twice[best + distance]


cdef int symmetrise_arguments(word* function, Symmetry symmetry, Worker w) except -2 nogil:
    cdef long count = count_arguments(contents(function), factor_end(function)), number
    cdef bint tensor = function[0] & TENSOR
    cdef word* mark = w.top
    cdef word* ordered
    cdef const word* argument = contents(function)
    cdef const word** arguments
    cdef Walk walk = Walk(0, 1)
    cdef int sign = 1
    if count < 2:
        return 1
    arguments = <const word**>allocate(w, count * sizeof(word*))
    for number in range(count):
        arguments[number] = argument
        argument = argument_end(argument)
    ordered = w.top
    if symmetry == SYMMETRIC or symmetry == ANTISYMMETRIC:
        sign = sort_arguments(arguments, count, tensor, symmetry == ANTISYMMETRIC, w)
        for number in range(count if sign else 0):
            put_argument(w, arguments[number])
    else:
        walk = smallest_walk(arguments, count, tensor, symmetry == REVERSE_CYCLIC)
        for number in range(count):
            put_argument(w, walk_to(arguments, count, walk, number))
    memcpy(function + 2, ordered, (w.top - ordered) * sizeof(word))
    w.top = mark
    return sign


cdef int symmetrise(word* function, Symmetry symmetry, Worker w) except -2 nogil:
    cdef long count = function[1] - 2, position = 0
    while position < count and (
            tag_of(function[2 + position]) == INTEGER
            or function[0] & TENSOR and tag_of(function[2 + position]) != COMPOSITE):
        position += 1
    if position < count or symmetry == REVERSE_CYCLIC:
        return symmetrise_arguments(function, symmetry, w)
    if symmetry == SYMMETRIC or symmetry == ANTISYMMETRIC:
        return sort_slots(function + 2, count, symmetry == ANTISYMMETRIC, w)
    rotate_slots(function + 2, count, w.top)
    return 1
