"""ToTensor and ToVector: p(mu)*p.q and T(q,mu) turn into each other."""

from libc.stdlib cimport free

from formc.runtime.algebra.dummies cimport Reserved, highest_dummy
from formc.runtime.algebra.expansion cimport emit
from formc.runtime.core.memory cimport fail, reserve, word
from formc.runtime.core.steps cimport CONSUMED, PASS, Step
from formc.runtime.core.terms cimport (
    CHANGED, COMPONENTS, DELTAS, DOTS, FIRST_DUMMY, FIRST_VECTOR, FUNCTION, GAMMA, INDEX, TENSOR, VECTOR, Term,
    argument_end, contents, factor_end, find_factor, function_bit, is_function, simple, slot_argument, tag_of,
    value_of,
)
from formc.runtime.core.worker cimport Worker, allocate, close_factor, open_factor, put, put_words
from formc.runtime.indices.operands cimport Operand, operand_of, read_operand
from formc.runtime.indices.slots cimport sort_slots

cdef enum:
    MOST_SLOTS = 1 << 24

cdef struct Names:
    word vector  # slot
    word tensor  # code

# The slots of the tensor that is being made.
cdef struct Gathering:
    word vector
    word* slots
    long count
    word dummy  # the last one used


cdef class VectorTensorStep(Step):
    cdef Operand first, second

    def prepare(self, action, chain):
        self.first = operand_of(action.first, chain.environment)
        self.second = operand_of(action.second, chain.environment)

    cdef int read_names(self, Names* names, Worker w) except -1 nogil:
        cdef word vector = read_operand(&self.first, w), tensor = read_operand(&self.second, w)
        if tag_of(vector) != VECTOR:
            vector, tensor = tensor, vector
        if tag_of(vector) != VECTOR or tag_of(tensor) != FUNCTION or not value_of(tensor) & TENSOR:
            return fail("The statement needs a vector and a tensor")
        names.vector, names.tensor = value_of(vector), value_of(tensor)
        return 0


cdef class ToVector(VectorTensorStep):
    def prepare(self, action, chain):
        VectorTensorStep.prepare(self, action, chain)
        for node in action.first, action.second:
            if node.kind == "function":
                self.needs = function_bit(chain.environment.function_code(node.value))

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef Names names
        cdef const word* factor = term.body
        cdef word* start = w.top
        cdef word* pairs
        cdef long position
        self.read_names(&names, w)
        if find_factor(term.body, term.end, names.tensor) == NULL:
            return PASS
        while factor < term.end:
            if factor[0] != names.tensor:
                put_words(w, factor, factor_end(factor))
            elif factor[1] > 2:
                pairs = open_factor(w, DELTAS)
                for position in range(2, factor[1]):
                    put(w, names.vector)
                    put(w, value_of(factor[position]))
                close_factor(w, pairs)
            factor = factor_end(factor)
        return emit(start, &term.coefficient, CHANGED, self.next, w)


cdef inline void gather_slot(Gathering* gathering, word slot) noexcept nogil:
    gathering.slots[gathering.count] = slot
    gathering.count += 1


cdef inline word gather_dummy(Gathering* gathering) noexcept nogil:
    gathering.dummy += 1
    gather_slot(gathering, gathering.dummy)
    return gathering.dummy


cdef inline void close_unless_empty(Worker w, word* factor) noexcept nogil:
    close_factor(w, factor)
    if factor[1] == 2:
        w.top = factor


cdef void put_opened_function(const word* factor, Gathering* gathering, Worker w) noexcept nogil:
    cdef word* argument = w.top + 2 + (factor[0] == GAMMA)
    put_words(w, factor, factor_end(factor))
    while argument < w.top:
        if argument[0] == simple(VECTOR, gathering.vector):
            argument[0] = simple(INDEX, gather_dummy(gathering))
        argument = <word*>argument_end(argument)


cdef void put_other_components(const word* factor, Gathering* gathering, Worker w) noexcept nogil:
    cdef word* kept = open_factor(w, COMPONENTS)
    cdef long position
    for position in range(2, factor[1], 2):
        if factor[position] == gathering.vector:
            gather_slot(gathering, factor[position + 1])
        else:
            put_words(w, factor + position, factor + position + 2)
    close_unless_empty(w, kept)


cdef class ToTensor(VectorTensorStep):
    cdef Reserved reserved
    cdef bint takes_squares, takes_functions
    cdef word* excluded  # the vectors whose dot products stay
    cdef size_t excluded_count, excluded_capacity

    def __dealloc__(self):
        free(self.excluded)

    def prepare(self, action, chain):
        VectorTensorStep.prepare(self, action, chain)
        self.reserved = chain.reserved
        self.takes_squares, self.takes_functions = action.squares, action.functions
        reserve(&self.excluded, &self.excluded_capacity, len(action.excluded), sizeof(word))
        for rank in action.excluded:
            self.excluded[self.excluded_count] = FIRST_VECTOR + <word>rank
            self.excluded_count += 1
        chain.environment.has_dummies = True

    cdef bint takes_dot(self, const word* dot, word vector) noexcept nogil:
        cdef size_t position
        if dot[2] < 0 or (dot[0] != vector and dot[1] != vector):
            return False
        for position in range(self.excluded_count):
            if self.excluded[position] == dot[0] + dot[1] - vector:
                return False
        return self.takes_squares or dot[0] != dot[1]

    cdef size_t most_slots(self, const Term* term, word vector) noexcept nogil:
        cdef const word* dots = find_factor(term.body, term.end, DOTS)
        cdef size_t most = term.end - term.body
        cdef long position
        for position in range(2, 0 if dots == NULL else dots[1], 3):
            if self.takes_dot(dots + position, vector):
                most += <size_t>dots[position + 2]
        return 2 * most

    cdef void put_other_dots(self, const word* factor, Gathering* gathering, Worker w) noexcept nogil:
        cdef word* kept = open_factor(w, DOTS)
        cdef const word* dot = contents(factor)
        while dot < factor_end(factor):
            if not self.takes_dot(dot, gathering.vector):
                put_words(w, dot, dot + 3)
            else:
                for _ in range(dot[2]):
                    gather_slot(gathering, gather_dummy(gathering) if dot[0] == dot[1]
                                else dot[0] + dot[1] - gathering.vector)
            dot += 3
        close_unless_empty(w, kept)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef Names names
        cdef word* mark = w.top
        self.read_names(&names, w)
        cdef size_t most = self.most_slots(term, names.vector)
        if most > MOST_SLOTS:
            return fail("A power is too large to become a tensor")
        cdef Gathering gathering = Gathering(names.vector, <word*>allocate(w, most * sizeof(word)), 0,
                                             FIRST_DUMMY + max(highest_dummy(term.body, term.end), self.reserved.count))
        cdef word* start = w.top
        cdef const word* factor = term.body
        cdef long position, absorbed = 0
        while factor < term.end:
            if factor[0] == names.tensor:
                absorbed += factor[1] - 2
                for position in range(2, factor[1]):
                    gather_slot(&gathering, value_of(factor[position]))
            elif is_function(factor[0]) and (factor[0] & TENSOR or self.takes_functions):
                put_opened_function(factor, &gathering, w)
            elif factor[0] == COMPONENTS:
                put_other_components(factor, &gathering, w)
            elif factor[0] == DOTS:
                self.put_other_dots(factor, &gathering, w)
            else:
                put_words(w, factor, factor_end(factor))
            factor = factor_end(factor)
        if gathering.count == absorbed:
            w.top = mark
            return PASS
        sort_slots(gathering.slots, gathering.count)
        cdef word* tensor = open_factor(w, names.tensor)
        for position in range(gathering.count):
            put(w, slot_argument(gathering.slots[position]))
        close_factor(w, tensor)
        emit(start, &term.coefficient, CHANGED, self.next, w)
        w.top = mark
        return CONSUMED
