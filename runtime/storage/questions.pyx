"""termsin_, sizeof_, firstterm_, firstbracket_ and termsinbracket_.

These need an expression's name rather than its terms. So `termsin_(F)` is rewritten as `termsin_(xarg_,n)`, where
n is the rank of F, or -1 minus the number of a $-variable.
"""

from libc.stdlib cimport free

from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument, open_blocks
from formc.runtime.core.environment cimport Environment
from formc.runtime.core.memory cimport reserve, word
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.steps cimport REPLACES_FUNCTION, STAYS, Evaluator
from formc.runtime.core.terms cimport (
    INTEGER, SYMBOL, Span, Term, contents, factor_end, simple, tag_of, term_weight, value_of,
)
from formc.runtime.core.worker cimport Worker, put_number, put_term
from formc.runtime.expressions.expression cimport BracketIndex, Expression

from formc.runtime.errors import RunError

cdef enum:
    MARKER = 2  # the rank of xarg_


cdef int put_count(long count, Worker w) noexcept nogil:
    cdef Number number = small_number(count)
    put_number(w, &number)
    return REPLACES_FUNCTION


cdef class Question(Evaluator):
    cdef Environment environment
    cdef dict held  # by rank, the expressions that `known` points to
    cdef void** known
    cdef size_t known_count, known_capacity

    def __init__(self, Environment environment):
        self.environment = environment
        self.held = {}
        self.immediate = self.varies = True
        environment.shared.setdefault("questions", []).append(self)

    def __dealloc__(self):
        free(self.known)

    def rewrite(self, node, worker):
        if len(node.parts) != 1 or node.parts[0].kind not in ("expression", "dollar") or node.parts[0].parts:
            return node
        subject = node.parts[0]
        number = subject.value if subject.kind == "expression" else -1 - subject.value
        return node._replace(parts=(subject._replace(kind="symbol", value=MARKER),
                                    subject._replace(kind="number", value=number)))

    def forget(self):
        """Expressions are about to get new values."""
        self.known_count = 0
        self.held.clear()

    cdef int look_up(self, size_t rank) except -1:
        """As in FORM: a new expression counts as it has just become, and so does the size of an old one."""
        value, entry = self.environment.expressions.get(rank), self.environment.shared["catalogue"].get(rank)
        if entry is None:
            raise RunError("A function asks about an expression that does not exist")
        if not isinstance(value, Expression):
            value = entry.value if entry.value is not None else Expression()
        elif isinstance(self, (TermsIn, SizeOf)) and entry.value is not None and entry.definition is None:
            value = entry.value
        reserve(&self.known, &self.known_capacity, rank + 1, sizeof(void*))
        while self.known_count <= rank:
            self.known[self.known_count] = NULL
            self.known_count += 1
        self.held[rank] = value
        self.known[rank] = <void*>value
        return 0

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* arguments = contents(function)
        cdef Reader reader
        cdef Span value
        if function[1] != 4 or arguments[0] != simple(SYMBOL, MARKER) or tag_of(arguments[1]) != INTEGER:
            return STAYS
        cdef word number = value_of(arguments[1])
        if number < 0:
            if <size_t>(-1 - number) >= w.environment.dollar_capacity:
                return STAYS
            w.environment.read_dollar(-1 - number, &value)
            open_blocks(&reader, NULL)
            if value.start != value.end:
                open_argument(&reader, value.start)
            self.answer(&reader, w)
            close_reader(&reader)
            return REPLACES_FUNCTION
        if <size_t>number >= self.known_count or self.known[number] == NULL:
            with gil:
                self.look_up(number)
        return self.answer_for(<Expression>self.known[number], w)

    cdef int answer_for(self, Expression expression, Worker w) except -1 nogil:
        cdef Reader reader
        open_blocks(&reader, expression.terms(w))
        self.answer(&reader, w)
        close_reader(&reader)
        return REPLACES_FUNCTION

    cdef int answer(self, Reader* reader, Worker w) except -1 nogil:
        return REPLACES_FUNCTION


cdef class TermsIn(Question):
    cdef int answer_for(self, Expression expression, Worker w) except -1 nogil:
        return put_count(expression.count, w)

    cdef int answer(self, Reader* reader, Worker w) except -1 nogil:
        cdef long count = 0
        while advance(reader):
            count += 1
        return put_count(count, w)


cdef class SizeOf(Question):
    cdef int answer(self, Reader* reader, Worker w) except -1 nogil:
        cdef long words = 1
        while advance(reader):
            words += term_weight(&reader.term)
        return put_count(words, w)


cdef class FirstTerm(Question):
    cdef int answer(self, Reader* reader, Worker w) except -1 nogil:
        if not advance(reader):
            return put_count(0, w)
        put_term(w, &reader.term)
        return REPLACES_FUNCTION


cdef class FirstBracket(Question):
    cdef int answer_for(self, Expression expression, Worker w) except -1 nogil:
        cdef Reader reader
        cdef Span outside, inside
        open_blocks(&reader, expression.terms(w) if expression.bracketing is not None else NULL)
        if advance(&reader):
            expression.bracketing.divide(&reader.term, expression.polyfun, w.top, &outside, &inside)
            w.top = <word*>outside.end
        close_reader(&reader)
        return REPLACES_FUNCTION


cdef class TermsInBracket(Question):
    """Under Keep Brackets, the size of the bracket at work; otherwise 1."""
    cdef bint keeps_brackets

    def rewrite(self, node, worker):
        return node

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        if contents(function) != factor_end(function) and (function[1] != 3 or function[2] != simple(INTEGER, 0)):
            return STAYS
        if w.expression < 0:
            return put_count(1, w)
        if <size_t>w.expression >= self.known_count or self.known[w.expression] == NULL:
            with gil:
                self.look_up(w.expression)
                self.keeps_brackets = self.environment.shared["keeps brackets"]
        return self.answer_for(<Expression>self.known[w.expression], w)

    cdef int answer_for(self, Expression expression, Worker w) except -1 nogil:
        cdef const BracketIndex* index = expression.brackets(w) if self.keeps_brackets else NULL
        if index != NULL and 0 < <size_t>w.input_number <= index.outsides.block.count:
            return put_count(index.starts[w.input_number] - index.starts[w.input_number - 1], w)
        return put_count(1, w)
