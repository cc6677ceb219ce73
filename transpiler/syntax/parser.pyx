"""Running PLY's LALR tables.

`MOVES` has a row of tokens for each state: 0 is an error, n shifts to state n, -n reduces by rule n.
`GOTOS` has a row of nonterminals for each state. Each of `RULES` is its nonterminal, the number of its symbols,
the number of those that have a value, and the name of its action.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from libc.stdlib cimport calloc

from formc.transpiler.syntax.builder cimport ADD, DELEGATED, KEEP, NOTHING, SUBTRACT
from formc.transpiler.syntax.coding cimport Coder
from formc.transpiler.syntax.scanner cimport END, MINUS, NAME, POWER, Scanner

from formc.transpiler.faults import PlacedError, ReportedError
from formc.transpiler.source import SourceError
from formc.transpiler.syntax import tables
from formc.transpiler.syntax.builder import ACTIONS
from formc.transpiler.syntax.text import unmatched

cdef enum:
    LONG_SUM = 8192  # characters, after which its further terms are coded


cdef struct Rule:
    int nonterminal, symbols, values, action


# One symbol on the stack.
cdef struct Entry:
    int state
    Py_ssize_t start  # of its text


cdef class Numbers:
    """An array of C integers."""

    cdef int* at

    def __cinit__(self, tuple values):
        cdef Py_ssize_t place
        self.at = <int*>resized(NULL, len(values) * sizeof(int))
        for place, value in enumerate(values):
            self.at[place] = value

    def __dealloc__(self):
        PyMem_Free(self.at)


cdef void* resized(void* memory, size_t size) except NULL:
    memory = PyMem_Realloc(memory, size)
    if memory == NULL:
        raise MemoryError()
    return memory


cdef Numbers packed_rules():
    cdef list numbers = []
    for nonterminal, symbols, values, action in tables.RULES:
        numbers += [nonterminal, symbols, values, ACTIONS.index(action) if action in ACTIONS else DELEGATED]
    return Numbers(tuple(numbers))


cdef Numbers moves = Numbers(tables.MOVES), gotos = Numbers(tables.GOTOS), rules = packed_rules()
cdef int accept = tables.ACCEPT, nonterminals = len(tables.NONTERMINALS)
cdef short* shortcuts = <short*>calloc(len(tables.GOTOS) * (END + 1), sizeof(short))  # of `state_after`; 0 until known
if shortcuts == NULL:
    raise MemoryError()


cdef inline int state_after(int below, int nonterminal, int token) noexcept:
    """The goto, carried on through all rules that only pass a lone symbol on: most reductions are such."""
    cdef short* known = &shortcuts[(below * nonterminals + nonterminal) * (END + 1) + token]
    cdef int move
    cdef const Rule* rule
    while known[0] == 0:
        move = moves.at[gotos.at[below * nonterminals + nonterminal] * (END + 1) + token]
        rule = <const Rule*>rules.at - min(move, 0)
        if move < 0 and rule.action == KEEP and rule.symbols == 1:
            nonterminal = rule.nonterminal
        else:
            known[0] = gotos.at[below * nonterminals + nonterminal]
    return known[0]


cdef object syntax_error(Scanner scanner, int token):
    rest = scanner.source[scanner.start:scanner.start + 30]
    if not scanner.size:
        return SourceError("A formula is missing")
    for pair in ("()", "[]", "{}"):
        if scanner.source.count(pair[0]) != scanner.source.count(pair[1]):
            scanner.start = unmatched(scanner.source, pair)
            scanner.at = scanner.start + 1
            return SourceError(f"Unmatched {pair}")
    if token == END:
        return SourceError("The formula ends too soon")
    hint = ""
    if token == POWER:
        hint = " (a power of a power needs parentheses)"
    elif rest.startswith(","):
        hint = " (forgotten ; or operator?)"
    return SourceError(f"Illegal position for {scanner.source[scanner.start:scanner.at][:30]} in {rest}{hint}")


@cython.final
@cython.no_gc
cdef class Parser:
    cdef Scanner scanner
    cdef Builder builder
    cdef Coder coder
    cdef Entry* stack
    cdef Py_ssize_t capacity
    cdef list values  # its first `count` items are those of the symbols on the stack that have one
    cdef Py_ssize_t count
    cdef Py_ssize_t phrase  # where the text of the action at work starts, or -1

    def __dealloc__(self):
        PyMem_Free(self.stack)

    cdef inline int push(self, value) except -1:
        if self.count == len(self.values):
            self.values.append(value)
        else:
            self.values[self.count] = value
        self.count += 1
        return 0

    cdef object delegate(self, int rule, list values):
        return getattr(self.builder.helper(), tables.RULES[rule][3])(*values)

    cdef inline int act(self, const Rule* rule, int number, Entry* entry) except -1:
        """Replace the rule's values by its result. `entry` is that of its first symbol."""
        cdef list values = self.values
        cdef Py_ssize_t first = self.count - rule.values
        self.phrase, self.count = entry.start, first + 1
        if rule.action >= NOTHING:
            self.count = first
            self.push(None if rule.action == NOTHING else self.delegate(number, values[first:first + rule.values]))
        elif rule.values == 1:
            values[first] = self.builder.unary(rule.action, values[first])
        else:
            values[first] = self.builder.binary(rule.action, values[first], values[first + 1])
        self.phrase = -1
        return 0

    cdef int code_terms(self) except -1:
        """Add the plain terms that come next to the sum under way, and return the token after them."""
        cdef list terms = self.values[self.count - 1]
        if self.builder.reader is not None and self.builder.reader.has_unknown:
            del terms[2:]  # it is read only for its other errors
        if self.coder is None:
            self.coder = Coder(self.scanner.source, self.builder)
        self.scanner.at = self.coder.add_runs(terms, self.scanner.start)
        return self.scanner.advance()

    cdef object run(self):
        cdef Scanner scanner = self.scanner
        cdef Py_ssize_t top = 0
        cdef const Rule* rule
        cdef int move = 0, token = scanner.advance()
        while True:
            if top + 2 > self.capacity:
                self.capacity = 2 * top + 16
                self.stack = <Entry*>resized(self.stack, self.capacity * sizeof(Entry))
            self.stack[top].state = move
            move = moves.at[move * (END + 1) + token]
            if move == accept:
                return self.values[0]
            if move == 0:
                raise syntax_error(scanner, token)
            if move > 0:
                top += 1
                self.stack[top] = Entry(move, scanner.start)
                if token >= NAME:
                    self.push(scanner.value)
                token = scanner.advance()
                continue
            rule = <const Rule*>rules.at - move
            top += 1 - rule.symbols
            if rule.action != KEEP:
                if rule.symbols == 0:
                    self.stack[top] = Entry(0, scanner.start)
                self.act(rule, -move, &self.stack[top])
                if ADD <= rule.action <= SUBTRACT and scanner.start - self.stack[top].start > LONG_SUM:
                    token = self.code_terms() if token <= MINUS and self.builder.codes_sums else token
            move = state_after(self.stack[top - 1].state, rule.nonterminal, token)


cdef object parse(str text, Builder builder):
    cdef Parser parser = Parser.__new__(Parser)
    cdef Scanner scanner = Scanner.__new__(Scanner, text)
    parser.scanner, parser.builder, parser.values, parser.phrase = scanner, builder, [None] * 8, -1
    try:
        return parser.run()
    except ReportedError:
        raise
    except SourceError as error:
        span = (scanner.start, max(scanner.at, scanner.start + 1))
        span = span if parser.phrase < 0 else (parser.phrase, scanner.start)
        raise PlacedError(error.message, text, span, getattr(error, "known", ())) from None
