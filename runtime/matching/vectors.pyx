"""Substituting a vector. The index or vector that it was contracted with passes to the right-hand side's loose
vectors, and takes the place of its `?`."""

from formc.runtime.algebra.dummies cimport highest_dummy
from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.algebra.formulas cimport span_of
from formc.runtime.core.blocks cimport Reader, advance, open_argument
from formc.runtime.core.terms cimport (
    COMPONENTS, DELTAS, DOTS, FIRST_DUMMY, FIRST_INDEX, FIRST_TEMPORARY, INDEX, LOOSE, SYMBOLS, TENSOR, VECTOR, Span,
    argument_end, factor_end, is_function, is_vector, simple, slot_argument, tag_of, value_of,
)
from formc.runtime.core.worker cimport (
    allocate, close_sum, close_term, move_down, open_sum, open_term, put_power, put_words,
)
from formc.runtime.matching.bindings cimport Bindings, Search, bind_simple, is_vector_like
from formc.runtime.matching.patterns cimport Entry
from formc.runtime.matching.replacements cimport put_minus
from formc.runtime.matching.shapes cimport contains
from formc.runtime.matching.subject cimport Insertion, Occurrence, Piece, insert_at_end, list_pieces

cdef enum:
    GENERATED_INDEX = FIRST_INDEX + 1  # the slot of `?`
    FIRST_MARKER = FIRST_TEMPORARY + (1 << 26)

VARIABLE_KINDS = ("wildcard", "dollar", "dollar_factor", "function", "call")


cdef inline void put_pair(Worker w, word first, word second) noexcept nogil:
    w.top[0], w.top[1], w.top[2], w.top[3] = DELTAS, 4, first, second
    w.top += 4


cdef int put_contracted_factor(const word* factor, word slot, Worker w) except -1 nogil:
    cdef word* entry = w.top + 2
    cdef long number
    if factor[0] == LOOSE:
        for number in range(2, factor[1]):
            if is_vector(factor[number]):
                put_pair(w, factor[number], slot)
            else:
                w.top[0], w.top[1], w.top[2] = LOOSE, 3, slot if factor[number] == GENERATED_INDEX else factor[number]
                w.top += 3
        return 0
    put_words(w, factor, factor_end(factor))
    while entry < w.top and factor[0] > DOTS:
        if not is_function(factor[0]):
            entry[0] = slot if entry[0] == GENERATED_INDEX else entry[0]
            entry += 1
        else:
            entry[0] = slot_argument(slot) if entry[0] == simple(INDEX, GENERATED_INDEX) else entry[0]
            entry = <word*>argument_end(entry)
    return 0


cdef int put_contracted(const word* value, word slot, word power, Worker w) except -1 nogil:
    cdef word* total = open_sum(w)
    cdef word* term
    cdef const word* factor
    cdef Reader reader
    total[2] = power
    open_argument(&reader, value)
    while advance(&reader):
        term, factor = open_term(w), reader.term.body
        while factor < reader.term.end:
            put_contracted_factor(factor, slot, w)
            factor = factor_end(factor)
        close_term(w, term, &reader.term.coefficient)
    return close_sum(w, total)


cdef bint surely_contracts(const word* value) noexcept nogil:
    cdef const word* place = value
    while place < argument_end(value):  # a number that only looks like `?` costs a dummy index, and no more
        if place[0] == GENERATED_INDEX or place[0] == simple(INDEX, GENERATED_INDEX):
            return False
        place += 1
    return is_vector_like(value)


cdef word fresh_index(bint contracts, Subject* subject, Substitutes* substitutes, Worker w) noexcept nogil:
    if contracts:
        subject.temporaries += 1
        return FIRST_TEMPORARY + subject.temporaries - 1
    if substitutes.dummy < 0:
        substitutes.dummy = highest_dummy(substitutes.body, subject.end)
    w.environment.has_dummies = True
    substitutes.dummy += 1
    return FIRST_DUMMY + substitutes.dummy


cdef Span* open_insertion(Subject* subject, Worker w) except NULL nogil:
    """An insertion of the raw factors that are written next; set the span's end after them."""
    cdef Insertion* insertion = <Insertion*>allocate(w, sizeof(Insertion) + sizeof(Span))
    cdef Span* factors = <Span*>(insertion + 1)
    insertion[0] = Insertion(NULL, factors, 1, NULL)
    insert_at_end(subject, insertion)
    factors.start = w.top
    return factors


cdef int insert_contracted(Subject* subject, const word* value, word slot, word power, Worker w) except -1 nogil:
    cdef Span* factors = open_insertion(subject, w)
    put_contracted(value, slot, power, w)
    factors.end = w.top
    return 0


cdef const Substitute* marked(const Substitutes* substitutes, word marker) noexcept nogil:
    cdef const Substitute* substitute = substitutes.first
    while substitute != NULL and substitute.marker != marker:
        substitute = substitute.next
    return substitute


cdef int insert_dot(Subject* subject, Substitutes* substitutes, const Substitute* left, const Substitute* right,
                    word power, Worker w) except -1 nogil:
    """Both vectors are replaced."""
    cdef Span* factors = open_insertion(subject, w)
    cdef bint contracts = left.contracts and right.contracts
    cdef word* raised
    cdef word index
    for _ in range(1 if contracts else power):
        index = fresh_index(contracts, subject, substitutes, w)
        put_contracted(left.value, index, 2 if left == right else 1, w)
        if left != right:
            put_contracted(right.value, index, 1, w)
    if contracts and power > 1:
        collapse_to_argument(<word*>factors.start, w)
        raised = w.top
        put_power(w, factors.start, power)
        move_down(w, <word*>factors.start, raised)
    factors.end = w.top
    return 0


cdef class VectorRule:
    def __init__(self, Matcher matcher, Replacement replacement):
        self.matcher, self.replacement = matcher, replacement
        self.is_constant = not contains(replacement.node, VARIABLE_KINDS) and matcher.deciding_count == 0

    cdef int find_substitute(self, Substitute** found, word vector, Subject* subject, Substitutes* substitutes, Worker w
                             ) except -1 nogil:
        """Returns whether the pattern takes this vector."""
        cdef const Entry* entry = self.matcher.pattern.product.entries
        cdef Substitute* substitute = substitutes.first
        cdef Search search
        cdef Bindings bindings
        if not is_vector(vector) or entry.slots[0] < 0 and entry.names[0] != vector:
            return False
        while substitute != NULL:  # an earlier rule's vector occurs no more, so this one is ours
            if substitute.vector == vector:
                found[0] = substitute
                return True
            substitute = substitute.next
        bindings.values = NULL
        if entry.slots[0] >= 0:
            self.matcher.start(&search, subject, &bindings, w)
            if not bind_simple(&bindings, entry.slots[0], simple(VECTOR, vector)):
                return False
            self.matcher.settle(&bindings, True, w)
        substitute = <Substitute*>allocate(w, sizeof(Substitute))
        substitute[0] = Substitute(vector, self.known_value, False, FIRST_MARKER + substitutes.markers,
                                   substitutes.first)
        if substitute.value == NULL:
            self.replacement.make_ready(w)
            substitute.value = w.top
            self.replacement.formula.put_factors(bindings.values, w)
            if self.matcher.pattern.product.numerator < 0:
                put_minus(w)
            collapse_to_argument(<word*>substitute.value, w)
            if self.is_constant:
                with gil:
                    self.known = (<const char*>substitute.value)[:(w.top - substitute.value) * sizeof(word)]
                    self.known_value = span_of(self.known).start
        substitute.contracts = surely_contracts(substitute.value)
        substitutes.first = found[0] = substitute
        substitutes.markers += 1
        return True

    cdef int take_from_tensors(self, Subject* subject, Substitutes* substitutes, Worker w) except -1 nogil:
        cdef Occurrence* occurrence = subject.functions
        cdef const Substitute* substitute
        cdef word* copy
        cdef long number
        cdef bint found = False
        while occurrence < subject.functions_end:
            copy = NULL
            for number in range(2, 0 if occurrence.taken or not occurrence.function[0] & TENSOR
                                else occurrence.function[1]):
                if tag_of(occurrence.function[number]) != VECTOR:
                    continue
                if not self.find_substitute(&substitute, value_of(occurrence.function[number]), subject, substitutes,
                                            w):
                    continue
                if copy == NULL:
                    copy = w.top
                    put_words(w, occurrence.function, factor_end(occurrence.function))
                    occurrence.function = copy
                copy[number] = simple(INDEX, fresh_index(substitute.contracts, subject, substitutes, w))
                insert_contracted(subject, substitute.value, value_of(copy[number]), 1, w)
                found = True
            occurrence += 1
        return found

    cdef int take_from_pieces(self, Subject* subject, Substitutes* substitutes, Worker w) except -1 nogil:
        cdef Piece* piece = subject.pieces
        cdef const Substitute* substitute
        cdef Span* factors
        cdef int side
        cdef bint found = False
        while piece < subject.pieces_end:
            for side in range(0 if piece.code == SYMBOLS or piece.power <= 0 else 2 if piece.code == DOTS else 1):
                if not self.find_substitute(&substitute, piece.names[side], subject, substitutes, w):
                    continue
                found = True
                if piece.code == DOTS:
                    piece.names[side] = substitute.marker
                    continue
                piece.power = 0
                if piece.code == COMPONENTS:
                    insert_contracted(subject, substitute.value, piece.names[1], 1, w)
                else:
                    factors = open_insertion(subject, w)
                    put_power(w, substitute.value, 1)
                    factors.end = w.top
            piece += 1
        return found

    cdef int take(self, Subject* subject, Substitutes* substitutes, Worker w) except -1 nogil:
        if subject.pieces == NULL:
            list_pieces(subject, w)
        cdef bint found = self.take_from_tensors(subject, substitutes, w)
        return self.take_from_pieces(subject, substitutes, w) or found

    cdef int finish(self, Subject* subject, Substitutes* substitutes, Worker w) except -1 nogil:
        cdef Piece* piece = subject.pieces
        cdef const Substitute* left
        cdef const Substitute* right
        while piece < subject.pieces_end:
            if piece.code == DOTS and piece.power and not (is_vector(piece.names[0]) and is_vector(piece.names[1])):
                left, right = marked(substitutes, piece.names[0]), marked(substitutes, piece.names[1])
                if left == NULL:
                    insert_contracted(subject, right.value, piece.names[0], piece.power, w)
                elif right == NULL:
                    insert_contracted(subject, left.value, piece.names[1], piece.power, w)
                else:
                    insert_dot(subject, substitutes, left, right, piece.power, w)
                piece.power = 0
            piece += 1
        return 0
