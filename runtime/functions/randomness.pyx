"""random_ and ranperm_, which draw from one generator that #setrandom seeds."""

from libc.stdint cimport uint64_t

from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, number_add, number_clear, number_sign, small_number
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport FUNCTION, Term, contents, factor_end, tag_of, value_of
from formc.runtime.core.worker cimport Worker, allocate
from formc.runtime.flint.integers cimport flint
from formc.runtime.functions.operands cimport Row, give_number, list_arguments, only_argument, put_function, read_whole


cdef class Generator:
    """SplitMix64, by Steele, Lea and Flood."""
    cdef public uint64_t state

    cdef uint64_t draw(self) noexcept nogil:
        self.state += <uint64_t>0x9E3779B97F4A7C15UL
        cdef uint64_t bits = self.state
        bits = (bits ^ bits >> 30) * <uint64_t>0xBF58476D1CE4E5B9UL
        bits = (bits ^ bits >> 27) * <uint64_t>0x94D049BB133111EBUL
        return bits ^ bits >> 31


def generator_of(environment):
    return environment.shared.setdefault("random", Generator())


cdef class Drawing(Evaluator):
    cdef Generator generator

    def __init__(self, environment):
        self.generator = generator_of(environment)
        self.varies = self.observes_order = True


cdef class Random(Drawing):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* argument = only_argument(function)
        cdef Number highest, value = small_number(0), one = small_number(1)
        cdef long position
        if argument == NULL or not read_whole(argument, &highest):
            return STAYS
        if number_sign(&highest) <= 0:
            number_clear(&highest)
            return STAYS
        cdef long count = flint.fmpz_size(&highest.num) + 1  # the extra limb leaves a bias below 2^-64
        cdef unsigned long* limbs = <unsigned long*>allocate(w, count * sizeof(unsigned long))
        for position in range(count):
            limbs[position] = self.generator.draw()
        flint.fmpz_set_ui_array(&value.num, limbs, count)
        flint.fmpz_mod(&value.num, &value.num, &highest.num)
        number_add(&value, &one)
        number_clear(&highest)
        w.top = replacement[0]
        return give_number(w, &value)


cdef class RanPerm(Drawing):
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* name = contents(function)
        cdef Row row
        cdef long position, other
        if function[1] == 2 or tag_of(name[0]) != FUNCTION:
            return STAYS
        list_arguments(&row, name + 1, factor_end(function), w)
        for position in range(1, row.count):
            other = self.generator.draw() % (position + 1)
            row.items[position], row.items[other] = row.items[other], row.items[position]
        replacement[0] = w.top
        put_function(w, value_of(name[0]), row.items, row.count)
        return REPLACES_FUNCTION
