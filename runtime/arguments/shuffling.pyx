"""Shuffle and Stuffle, the products of two words of arguments.

The result is spelled out letter by letter. For the letters so far, a list of states says how many arguments of each
function they may have used, and in how many ways. So every word is generated once, with its whole multiplicity:
f(0,1,0,1,0,1)*f(0,1,0,1,0,1) takes 32 terms rather than 924.
"""

from libc.stdlib cimport labs

from formc.runtime.algebra.expansion cimport collapse_to_argument, emit
from formc.runtime.arguments.rewriting cimport FunctionStep
from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.environment cimport FunctionInfo
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport (
    Number, number_add, number_clear, number_copy, number_negate, number_product, number_sign, small_number,
)
from formc.runtime.core.steps cimport CONSUMED, PASS, feed
from formc.runtime.core.terms cimport (
    CHANGED, INTEGER, NONCOMMUTING, TENSOR, Term, argument_end, contents, factor_end, find_factor,
    function_rank, tag_of, value_of,
)
from formc.runtime.core.worker cimport (
    Worker, allocate, check_limits, put_integer_argument, put_number, put_words,
)
from formc.runtime.functions.operands cimport Row, is_number_with_phase, list_arguments, same_argument


# `ways` ways to have used `left` arguments of the first function and `right` of the second.
cdef struct State:
    int left
    int right
    Number ways

# A letter that may come next, and the state that it leads to, whose `ways` is borrowed.
cdef struct Move:
    const word* letter
    State state

cdef struct Product:
    const Term* term
    const word* functions[2]
    Row left, right
    const word** merged  # for a stuffle, the letter for each pair of arguments; else NULL
    word* body  # the new term, as far as it has been spelled
    word* function  # the new function, in `body`
    bint goes_on  # there are more functions to multiply
    bint stays_normal


cdef inline word* spell(word* out, const word* start, const word* end) noexcept nogil:
    while start < end:
        out[0] = start[0]
        out += 1
        start += 1
    return out


cdef inline Move* add_move(Move* move, const word* letter, const State* state, int left, int right) noexcept nogil:
    move.letter = letter
    move.state = state[0]
    move.state.left += left
    move.state.right += right
    return move + 1


cdef inline long add_state(State* states, long count, const State* state) noexcept nogil:
    cdef long position
    for position in range(count - 1, -1, -1):
        if states[position].left == state.left and states[position].right == state.right:
            number_add(&states[position].ways, &state.ways)
            return count
    states[count] = State(state.left, state.right, number_copy(&state.ways))
    return count + 1


cdef int put_merged(const word* left, const word* right, Worker w) except -1 nogil:
    """Append the argument whose size is the sum of two arguments' sizes, and whose phase is the product of theirs."""
    cdef word* start = w.top
    cdef long small
    if tag_of(left[0]) == INTEGER and tag_of(right[0]) == INTEGER:
        small = labs(value_of(left[0])) + labs(value_of(right[0]))
        return put_integer_argument(w, small if (left[0] < 0) == (right[0] < 0) else -small)
    cdef Number total = small_number(0)
    if put_phase(left, &total, w) != put_phase(right, &total, w):
        number_negate(&total)
    put_number(w, &total)
    number_clear(&total)
    return collapse_to_argument(start, w)


cdef bint put_phase(const word* argument, Number* total, Worker w) noexcept nogil:
    """Append the argument's roots of unity, add its size to `total`, and return whether it is negative."""
    cdef Reader reader
    open_argument(&reader, argument)
    advance(&reader)
    put_words(w, reader.term.body, reader.term.end)
    cdef bint negative = number_sign(&reader.term.coefficient) < 0
    if negative:
        number_negate(&reader.term.coefficient)
    number_add(total, &reader.term.coefficient)
    close_reader(&reader)
    return negative


cdef bint is_sum_index(const word* argument, Worker w) noexcept nogil:
    """A whole number other than zero, perhaps times roots of unity."""
    cdef Reader reader
    if tag_of(argument[0]) == INTEGER:
        return argument[0] != INTEGER
    if not is_number_with_phase(argument, w):
        return False
    open_argument(&reader, argument)
    advance(&reader)
    cdef bint whole = reader.term.coefficient.den == 1
    close_reader(&reader)
    return whole


cdef class Shuffle(FunctionStep):
    cdef bint once
    cdef int merging  # the sign that a stuffle gives to each merged pair; 0 for a shuffle

    def prepare(self, action, chain):
        self.select_named(action.function, chain.environment)
        self.once, self.merging = action.once, action.merging

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef const word* first = self.find(term.body, term.end, self.named_function(w), w)
        if first == NULL or self.find(factor_end(first), term.end, first[0], w) == NULL:
            return PASS
        self.multiply(term, first, w)
        return CONSUMED

    cdef const word* find(self, const word* factor, const word* end, word code, Worker w) noexcept nogil:
        """The next function that can take part."""
        cdef const word* argument
        factor = find_factor(factor, end, code)
        while factor != NULL:
            argument = contents(factor) if self.merging else factor_end(factor)
            while argument < factor_end(factor) and is_sum_index(argument, w):
                argument = argument_end(argument)
            if factor[1] > 2 and argument == factor_end(factor):
                break
            factor = find_factor(factor_end(factor), end, code)
        return factor

    cdef int multiply(self, const Term* term, const word* first, Worker w) except -1 nogil:
        """Multiply `first` with the next function of its name. The term may be raw from there on."""
        cdef word* bottom = w.top
        cdef const word* second = self.find(factor_end(first), term.end, first[0], w)
        cdef const FunctionInfo* info = &w.environment.functions[function_rank(first[0])]
        cdef State start = State(0, 0, small_number(1))
        cdef long room = term.end - term.body
        cdef Product p
        p.term, p.functions[0], p.functions[1], p.merged = term, first, second, NULL
        p.goes_on = not self.once and self.find(factor_end(second), term.end, first[0], w) != NULL
        p.stays_normal = (
            not (first[0] & (NONCOMMUTING | TENSOR) or info.restricted or info.evaluator or w.environment.has_dummies)
            and find_factor(term.body, first, first[0]) == NULL and factor_end(first) == second
            and find_factor(factor_end(second), term.end, first[0]) == NULL)
        list_arguments(&p.left, contents(first), factor_end(first), w)
        list_arguments(&p.right, contents(second), factor_end(second), w)
        if self.merging:
            room += self.merge_pairs(&p, w)
        p.body = <word*>allocate(w, room * sizeof(word))
        p.function = spell(p.body, term.body, first + 2) - 2
        self.extend(&p, &start, 1, p.function + 2, 0, w)
        w.top = bottom
        return 0

    cdef long merge_pairs(self, Product* p, Worker w) except -1 nogil:
        """Returns how many words the merged letters of one product may take."""
        cdef long left, right, longest = 0
        cdef word* letter
        p.merged = <const word**>allocate(w, p.left.count * p.right.count * sizeof(word*))
        for left in range(p.left.count):
            check_limits(w)
            for right in range(p.right.count):
                p.merged[left * p.right.count + right] = letter = w.top
                put_merged(p.left.items[left], p.right.items[right], w)
                longest = max(longest, w.top - letter)
        return longest * min(p.left.count, p.right.count)

    cdef int extend(self, Product* p, const State* states, long count, word* out, long length,
                    Worker w) except -1 nogil:
        """Generate every word that starts with the `length` letters that end at `out`."""
        if count == 1 and (states.left == p.left.count or states.right == p.right.count):
            return self.finish(p, states, out, length, w)
        check_limits(w)
        cdef word* bottom = w.top
        cdef Move* moves = <Move*>allocate(w, 3 * count * (sizeof(Move) + sizeof(State)))
        cdef State* following = <State*>(moves + 3 * count)
        cdef Move* end = list_moves(p, states, count, moves)
        cdef Move* move
        cdef const word* letter
        cdef long position
        while moves < end:
            letter, count = moves.letter, 0
            move = moves
            moves += 1
            if letter == NULL:
                continue
            while move < end:
                if move.letter != NULL and same_argument(move.letter, letter):
                    count = add_state(following, count, &move.state)
                    move.letter = NULL
                move += 1
            self.extend(p, following, count, spell(out, letter, argument_end(letter)), length + 1, w)
            for position in range(count):
                number_clear(&following[position].ways)
        w.top = bottom
        return 0

    cdef int finish(self, Product* p, const State* state, word* out, long length, Worker w) except -1 nogil:
        """One function is used up, so the rest of the other completes the word."""
        cdef word* start = w.top
        cdef Term product
        if state.left < p.left.count:
            out = spell(out, p.left.items[state.left], factor_end(p.functions[0]))
        elif state.right < p.right.count:
            out = spell(out, p.right.items[state.right], factor_end(p.functions[1]))
        p.function[1] = <word>(out - p.function)
        out = spell(out, factor_end(p.functions[0]), p.functions[1])
        product.body, product.end = p.body, spell(out, factor_end(p.functions[1]), p.term.end)
        product.mask, product.changed = p.term.mask, CHANGED
        product.coefficient = number_product(&p.term.coefficient, &state.ways)
        if self.merging < 0 and (state.left + state.right - length) % 2:
            number_negate(&product.coefficient)
        if p.goes_on:
            self.multiply(&product, p.function, w)
        elif p.stays_normal:
            feed(self.next, &product, w)
        else:
            put_words(w, product.body, product.end)
            emit(start, &product.coefficient, CHANGED, self.next, w)
        number_clear(&product.coefficient)
        return 0


cdef inline Move* list_moves(const Product* p, const State* states, long count, Move* move) noexcept nogil:
    """Returns where the moves end. States reached by the same letters have the same weight, so none is complete."""
    cdef const State* state
    for state in states[:count]:
        if state.left < p.left.count:
            move = add_move(move, p.left.items[state.left], state, 1, 0)
        if state.right < p.right.count:
            move = add_move(move, p.right.items[state.right], state, 0, 1)
        if p.merged != NULL and state.left < p.left.count and state.right < p.right.count:
            move = add_move(move, p.merged[state.left * p.right.count + state.right], state, 1, 1)
    return move
