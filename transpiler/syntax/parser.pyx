"""Running PLY's LALR tables. The stacks are on the heap, so a formula may be nested to any depth.

`MOVES` has a row of tokens for each state: 0 is an error, n shifts to state n, -n reduces by rule n.
`GOTOS` has a row of nonterminals for each state. Each of `RULES` is its nonterminal, the number of its symbols,
the number of those that have a value, and the name of its action.
"""

from cpython.mem cimport PyMem_Free, PyMem_Realloc

from formc.transpiler.syntax.builder cimport DELEGATED, KEEP, NOTHING, Builder
from formc.transpiler.syntax.scanner cimport END, NAME, POWER, Scanner

from formc.transpiler.source import SourceError
from formc.transpiler.syntax import tables
from formc.transpiler.syntax.builder import ACTIONS


cdef struct Rule:
    int nonterminal, symbols, values, action


cdef class Numbers:
    """A growing array of C integers."""

    cdef int* at
    cdef Py_ssize_t capacity

    def __cinit__(self, tuple values=()):
        self.reserve(len(values) + 64)
        for place, value in enumerate(values):
            self.at[place] = value

    def __dealloc__(self):
        PyMem_Free(self.at)

    cdef int reserve(self, Py_ssize_t capacity) except -1:
        cdef int* grown = <int*>PyMem_Realloc(self.at, capacity * sizeof(int))
        if grown == NULL:
            raise MemoryError()
        self.at, self.capacity = grown, capacity
        return 0


cdef Numbers packed_rules():
    cdef list numbers = []
    for nonterminal, symbols, values, action in tables.RULES:
        numbers += [nonterminal, symbols, values, ACTIONS.index(action) if action in ACTIONS else DELEGATED]
    return Numbers(tuple(numbers))


cdef Numbers moves = Numbers(tables.MOVES), gotos = Numbers(tables.GOTOS), rules = packed_rules()
cdef int accept = tables.ACCEPT, nonterminals = len(tables.NONTERMINALS)


cdef object syntax_error(Scanner scanner, int token):
    rest = scanner.source[scanner.start:scanner.start + 30]
    if not scanner.size:
        return SourceError("A formula is missing")
    for pair in ("()", "[]", "{}"):
        if scanner.source.count(pair[0]) != scanner.source.count(pair[1]):
            return SourceError(f"Unmatched {pair}")
    if token == END:
        return SourceError("The formula ends too soon")
    hint = ""
    if token == POWER:
        hint = " (a power of a power needs parentheses)"
    elif rest.startswith(","):
        hint = " (forgotten ; or operator?)"
    return SourceError(f"Illegal position for {scanner.source[scanner.start:scanner.at]} in {rest}{hint}")


cdef inline int act(Builder builder, const Rule* rule, int number, list values) except -1:
    """Replace the rule's values, on top of `values`, by its result."""
    cdef Py_ssize_t first = len(values) - rule.values
    if rule.action == DELEGATED:
        values[first:] = [getattr(builder.reader, tables.RULES[number][3])(*values[first:])]
    elif rule.action == NOTHING:
        values.append(None)
    elif rule.values == 1:
        values[first] = builder.unary(rule.action, values[first])
    else:
        right = values.pop()
        values[first] = builder.binary(rule.action, values[first], right)
    return 0


def parse(str text, Builder builder not None):
    """The Node of a tidied formula."""
    cdef Scanner scanner = Scanner(text)
    cdef Numbers states = Numbers()
    cdef list values = []
    cdef Py_ssize_t top = 0
    cdef const Rule* rule
    cdef int move, token = scanner.advance()
    states.at[0] = 0
    while True:
        move = moves.at[states.at[top] * (END + 1) + token]
        if move == accept:
            return values[0]
        if move == 0:
            raise syntax_error(scanner, token)
        if move > 0:
            if token >= NAME:
                values.append(scanner.value)
            token = scanner.advance()
        else:
            rule = <const Rule*>rules.at - move
            if rule.action != KEEP:
                act(builder, rule, -move, values)
            top -= rule.symbols
            move = gotos.at[states.at[top] * nonterminals + rule.nonterminal]
        top += 1
        if top == states.capacity:
            states.reserve(2 * top)
        states.at[top] = move
