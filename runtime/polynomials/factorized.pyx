"""Factorised $-variables and expressions. The nth factor of an expression is the bracket of factor_^n.

In Python, a factor is the bytes of an argument.
"""

from libc.string cimport memcpy

from formc.runtime.algebra.expansion cimport collapse_to_argument, collapse_to_block
from formc.runtime.algebra.formulas cimport span_of
from formc.runtime.core.blocks cimport Reader, Terms, advance, block_reset, block_term, open_argument
from formc.runtime.core.environment cimport Dollar, Environment
from formc.runtime.core.memory cimport fail, reserve, word
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.steps cimport PASS, REPLACES_FUNCTION, STAYS, Evaluator, Step
from formc.runtime.core.terms cimport (
    INTEGER, SYMBOL, Span, Term, argument_end, contents, power_of_symbol, simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport Worker, put_blocks_argument, put_number, put_power, put_symbol
from formc.runtime.expressions.brackets cimport Bracketing
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.polynomials.factoring cimport DOLLAR, EXPRESSION, Factorizer

cdef enum:
    FACTOR = 3  # the rank of factor_
    MOST_FACTORS = 1 << 26

cdef word zero = simple(INTEGER, 0)
ZERO = (<char*>&zero)[:sizeof(word)]


cdef int factorize_dollar(Factorizer factorizer, word number, Worker w) except -1 nogil:
    cdef Dollar* dollar = &w.environment.dollars[number]
    cdef word* start = w.top
    cdef Span value
    w.environment.read_dollar(number, &value)
    if value.start == value.end or argument_end(value.start) != value.end:
        return fail("A $-variable that holds a row of arguments cannot be factorized")
    dollar.factor_count = 0 if value.start[0] == zero else factorizer.put_factors(value.start, value.end, w)
    dollar.factors_length = w.top - start
    reserve(&dollar.factors, &dollar.factors_capacity, dollar.factors_length + 1, sizeof(word))
    memcpy(dollar.factors, start, dollar.factors_length * sizeof(word))
    w.top = start
    return 0


cdef class FactDollar(Step):
    cdef word number
    cdef Factorizer factorizer

    def prepare(self, action, chain):
        self.number, self.factorizer = action.dollar, Factorizer(DOLLAR)
        chain.assigns(self.number)
        chain.has_effects = True

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        factorize_dollar(self.factorizer, self.number, w)
        return PASS


cdef class NumFactors(Evaluator):
    """`numfactors_($x)` is rewritten as `numfactors_(factor_,n)`, where n is the number of the $-variable."""
    cdef Environment environment

    def __init__(self, Environment environment):
        self.environment = environment
        self.immediate = self.varies = True

    def rewrite(self, node, worker):
        if len(node.parts) != 1 or node.parts[0].kind not in ("expression", "dollar"):
            return node
        subject = node.parts[0]
        if subject.kind == "dollar":
            return node._replace(parts=(subject._replace(kind="symbol", value=FACTOR), subject._replace(kind="number")))
        entry = self.environment.shared["catalogue"].get(subject.value)
        return node._replace(kind="number", value=entry.factorized if entry else 0, parts=())

    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil:
        cdef const word* argument = contents(function)
        if (function[1] != 4 or argument[0] != simple(SYMBOL, FACTOR) or tag_of(argument[1]) != INTEGER
                or <size_t>value_of(argument[1]) >= w.environment.dollar_capacity):
            return STAYS
        cdef Number count = small_number(w.environment.dollars[value_of(argument[1])].factor_count)
        put_number(w, &count)
        return REPLACES_FUNCTION


cdef bytes take_bytes(word* start, Worker w):
    taken = (<char*>start)[:(w.top - start) * sizeof(word)]
    w.top = start
    return taken


def as_factor(Expression expression, Worker w):
    w.reset()
    cdef word* start = w.top
    put_blocks_argument(w, expression.terms(w))
    return take_bytes(start, w)


def last_factor(Expression expression, Worker w):
    """The number of the last factor that is not zero, in an expression that is bracketed in factor_."""
    cdef Term outside
    cdef size_t position
    cdef word last = 0
    for position in range(expression.brackets(w).outsides.block.count):
        block_term(&expression.brackets(w).outsides.block, position, &outside)
        if not 0 < power_of_symbol(&outside, FACTOR) <= MOST_FACTORS:
            fail("A term of a factorized expression has lost its proper power of factor_")
        last = max(last, power_of_symbol(&outside, FACTOR))
    return last


def written_factors(Expression expression, long count, Worker w):
    """The factors of an expression that is bracketed in factor_."""
    w.reset()
    cdef word* start = w.top
    cdef Terms inside = Terms()
    cdef Term outside
    cdef size_t position
    factors = [ZERO] * count
    for position in range(expression.brackets(w).outsides.block.count):
        block_term(&expression.brackets(w).outsides.block, position, &outside)
        block_reset(&inside.block)
        expression.read_bracket(position, &inside.block, w)
        put_blocks_argument(w, &inside.block)
        factors[power_of_symbol(&outside, FACTOR) - 1] = take_bytes(start, w)
    return factors


def irreducible_factors(list factors, Worker w):
    """Those of the product of factors that are not zero."""
    w.reset()
    cdef bytes row = b"".join(factors)
    cdef Span given = span_of(row)
    cdef Factorizer factorizer = Factorizer(EXPRESSION)
    cdef const word* factor = w.top
    with nogil:
        factorizer.put_factors(given.start, given.end, w)
    found = []
    while factor < w.top:
        found.append((<char*>factor)[:(argument_end(factor) - factor) * sizeof(word)])
        factor = argument_end(factor)
    w.reset()
    return found


def product(factors, Worker w):
    w.reset()
    cdef word* start = w.top
    for factor in factors:
        put_power(w, span_of(factor).start, 1)
    with nogil:
        collapse_to_argument(start, w)
    return take_bytes(start, w)


def count_terms(bytes factor):
    cdef Reader reader
    cdef long count = 0
    open_argument(&reader, span_of(factor).start)
    while advance(&reader):
        count += 1
    return count


def assemble(list factors, bint numbered, Bracketing bracketing, Worker w):
    """The sum of the factors: each times its power of factor_, or one as it is."""
    w.reset()
    cdef word* start = w.top
    cdef Terms terms = Terms()
    cdef Expression result = Expression()
    for number, factor in enumerate(factors, 1):
        if numbered:
            put_symbol(w, FACTOR, number)
        put_power(w, span_of(factor).start, 1)
        collapse_to_block(start, &terms.block, w)
    result.arrange(&terms.block, bracketing, w)
    return result
