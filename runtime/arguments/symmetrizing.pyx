"""Symmetrize, AntiSymmetrize, CycleSymmetrize and RCycleSymmetrize, on arguments or groups of them."""

from formc.runtime.algebra.factors cimport check_after
from formc.runtime.arguments.rewriting cimport FunctionStep, as_words
from formc.runtime.core.environment cimport ANTISYMMETRIC, CYCLIC, REVERSE_CYCLIC, Symmetry
from formc.runtime.core.memory cimport word
from formc.runtime.core.order cimport compare_for_symmetry
from formc.runtime.core.terms cimport TENSOR, contents, factor_end
from formc.runtime.core.worker cimport Worker, allocate, move_down
from formc.runtime.functions.operands cimport Row, give_integer, list_arguments, put_function

from formc.runtime.core.environment import SYMMETRIES


# Group g consists of the arguments at `places[g * width:][:width]`.
cdef struct Groups:
    const word** items
    long* places
    long width
    long count
    bint in_tensor


cdef inline int compare_groups(const Groups* groups, long left, long right) noexcept nogil:
    cdef const word* first
    cdef const word* second
    cdef long member
    cdef int order
    for member in range(groups.width):
        first = groups.items[groups.places[left * groups.width + member]]
        second = groups.items[groups.places[right * groups.width + member]]
        order = (first[0] > second[0]) - (first[0] < second[0]) if groups.in_tensor else (
            compare_for_symmetry(first, second))
        if order:
            return order
    return 0


cdef inline void exchange(Groups* groups, long left, long right) noexcept nogil:
    cdef long member, first, second
    for member in range(groups.width):
        first, second = groups.places[left * groups.width + member], groups.places[right * groups.width + member]
        groups.items[first], groups.items[second] = groups.items[second], groups.items[first]


cdef int sort_groups(Groups* groups, Worker w) except -2 nogil:
    """Returns the sign of the permutation, or 0 if two groups are equal."""
    cdef long position, at
    cdef int sign = 1, order
    for position in range(1, groups.count):
        check_after(w, position)
        for at in range(position, 0, -1):
            order = compare_groups(groups, at, at - 1)
            if order >= 0:
                sign = sign if order else 0
                break
            exchange(groups, at, at - 1)
            sign = -sign
    return sign


cdef void reverse_groups(Groups* groups, long first, long end) noexcept nogil:
    cdef long step
    for step in range((end - first) // 2):
        exchange(groups, first + step, end - 1 - step)


cdef bint reads_lower(const Groups* groups, long start, long direction, long other, long other_direction
                      ) noexcept nogil:
    cdef long step, count = groups.count
    cdef int order
    for step in range(count):
        order = compare_groups(groups, (start + count + step * direction) % count,
                               (other + count + step * other_direction) % count)
        if order:
            return order < 0
    return False


cdef void turn_groups(Groups* groups, bint may_reverse) noexcept nogil:
    cdef long start, best = 0, direction = 1
    for start in range(1, groups.count):
        if reads_lower(groups, start, 1, best, direction):
            best = start
    for start in range(groups.count if may_reverse else 0):
        if reads_lower(groups, start, -1, best, direction):
            best, direction = start, -1
    best += direction < 0
    reverse_groups(groups, 0, best)
    reverse_groups(groups, best, groups.count)
    if direction > 0:
        reverse_groups(groups, 0, groups.count)


cdef class Symmetrize(FunctionStep):
    cdef Symmetry symmetry
    cdef long arity  # or 0 for any
    cdef bint lenient  # groups that reach beyond the last argument are left out; otherwise nothing is done
    cdef long width, listed_count
    cdef bytes listed_places
    cdef const word* places  # from 0; NULL for all arguments

    def prepare(self, action, chain):
        self.select_named(action.function, chain.environment)
        self.repeats = True
        self.symmetry = SYMMETRIES[action.symmetry]
        self.arity, self.lenient = action.arity, action.lenient
        self.width = len(action.groups[0]) if action.groups else 1
        if action.groups:
            self.listed_places = as_words([number - 1 for group in action.groups for number in group])
            self.places = <const word*><const char*>self.listed_places
            self.listed_count = len(action.groups)

    cdef int find_groups(self, Groups* groups, long count, Worker w) except -1 nogil:
        cdef long group, member, highest
        cdef long listed = count if self.places == NULL else self.listed_count
        groups.places = <long*>allocate(w, listed * self.width * sizeof(long))
        groups.width, groups.count = self.width, 0
        for group in range(listed if self.arity == 0 or self.arity == count else 0):
            highest = 0
            for member in range(self.width):
                groups.places[groups.count * self.width + member] = (
                    group if self.places == NULL else self.places[group * self.width + member])
                highest = max(highest, groups.places[groups.count * self.width + member])
            if highest < count:
                groups.count += 1
            elif not self.lenient:
                groups.count = 0
                break
        return 0

    cdef int rewrite(self, const word* function, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef word* result
        cdef Groups groups
        cdef Row row
        cdef int sign = 1
        list_arguments(&row, contents(function), factor_end(function), w)
        groups.items, groups.in_tensor = row.items, function[0] & TENSOR
        self.find_groups(&groups, row.count, w)
        if self.symmetry == CYCLIC or self.symmetry == REVERSE_CYCLIC:
            turn_groups(&groups, self.symmetry == REVERSE_CYCLIC)
        else:
            sign = sort_groups(&groups, w)
        result = w.top
        put_function(w, function[0], row.items, row.count)
        if self.symmetry == ANTISYMMETRIC:
            give_integer(w, sign)
        move_down(w, start, result)
        return 0
