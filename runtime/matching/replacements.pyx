"""Writing right-hand sides in place of the matches."""

from libc.string cimport memcpy

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.algebra.formulas cimport put_formula_power
from formc.runtime.core.environment cimport Environment
from formc.runtime.core.terms cimport (
    COMPOSITE, DELTA, FIRST_TEMPORARY, GAMMA, INDEX, INTEGER, MINUS_VECTOR, TENSOR, factor_end, simple, tag_of,
)
from formc.runtime.core.worker cimport allocate, close_factor, open_factor, put, put_argument, put_words
from formc.runtime.matching.subject cimport Occurrence, put_tail

from formc.runtime.steps.recurring import recurring_formulas

cdef long SHORT = 20  # nodes
cdef long MOST_SURVEYS = 50000
cdef frozenset URGENT_KINDS = frozenset(("expression", "bracket", "dummy", "string"))
cdef frozenset RICH_KINDS = frozenset(("element", "set", "coded"))


cdef long survey(tuple node, set ranks) except -2:
    """Collect the ranks of its functions, and count its nodes; -1 if it has to be looked at before the run."""
    cdef long count = 1, inner
    cdef str kind = <str>node[0]
    cdef tuple parts = <tuple>node[2]
    if kind == "function":
        ranks.add(node[1])
    elif kind in URGENT_KINDS:
        return -1
    elif kind in RICH_KINDS:
        count, parts = (SHORT + 1, parts) if kind == "coded" else (1, parts + node[1].elements)
    for part in parts:
        inner = survey(<tuple>part, ranks)
        if inner < 0:
            return -1
        count += inner
    return count


cdef object functions_if_deferrable(node, Environment environment):
    """Packages have many long rules that seldom match. For such a right-hand side, its functions; else None."""
    cdef dict known = environment.shared.setdefault("replacements", {})
    cdef set ranks = set()
    if id(node) not in known:
        if survey(<tuple>node, ranks) <= SHORT:
            return None
        if len(known) >= MOST_SURVEYS:
            known.clear()
        known[id(node)] = (node, ranks)
    return known[id(node)][1]


cdef inline bint is_contraction(const word* value) noexcept nogil:
    return tag_of(value[0]) == COMPOSITE or tag_of(value[0]) == MINUS_VECTOR


cdef class Contractor:
    """Rewrites g(mu) as g(nu)*c, for the index wildcards mu and new slots nu and c."""

    cdef Replacement replacement
    cdef Worker worker
    cdef int slots
    cdef bytes origins

    cdef bint is_plain_function(self, node) except -1:
        if node[0] == "call" and node[2][0][0] == "wildcard":
            wildcard = self.replacement.wildcards[node[2][0][1]]
            node = (wildcard.kind, wildcard.rank)
        return node[0] == "function" and not self.worker.environment.functions[<word>node[1]].code & TENSOR

    cdef tuple rewrite(self, node):
        cdef list parts = [], factors = []
        cdef int slots = self.slots, origin
        cdef bint contracts = self.is_plain_function(node)
        for part in node[2]:
            if contracts and part[0] == "wildcard" and self.replacement.is_index[<int>part[1]]:
                parts.append(("wildcard", self.slots, ()))
                factors.append(("wildcard", self.slots + 1, ()))
                origin = part[1]
                self.origins += (<char*>&origin)[:sizeof(int)]
                self.slots += 2
            else:
                parts.append(self.rewrite(part))
        if node[0] == "power" and self.slots > slots and parts[1][0] == "number" and parts[1][1] > 1:
            return ("product", None, tuple([self.rewrite(node[2][0]) for _ in range(parts[1][1])]))
        rewritten = (node[0], node[1], tuple(parts))
        return ("product", None, (rewritten, *factors)) if factors else rewritten


cdef class Replacement:
    def __init__(self, node, tuple wildcards, chain):
        self.node, self.wildcards, self.slots = node, wildcards, len(wildcards)
        ranks = functions_if_deferrable(node, chain.environment)
        if ranks is None:
            self.formula, self.is_ready = chain.formula(node, self.slots), True
        else:
            for rank in ranks:
                chain.environment.function_code(rank)
                evaluator = chain.environment.evaluator(rank)
                chain.observes_order |= evaluator is not None and evaluator.observes_order
        self.index_flags = bytes([wildcard.kind == "index" for wildcard in wildcards])
        if b"\1" in self.index_flags:
            self.is_index = self.index_flags

    cdef int make_ready(self, Worker w) except -1 nogil:
        if not self.is_ready:
            with gil:
                self.formula, self.is_ready = self.formula_now(self.node, self.slots, w), True
        return 0

    cdef Formula formula_now(self, node, int slots, Worker w):
        """Make a formula in the middle of a run, as it would have been made before."""
        cdef long nesting = w.nesting
        cdef bint ignores_limits = w.ignores_limits
        w.nesting, w.ignores_limits = 0, False
        try:
            return recurring_formulas(w.environment).formula(node, slots, w)
        finally:
            w.nesting, w.ignores_limits = nesting, ignores_limits

    cdef bint needs_contracting(self, const Span* bindings) noexcept nogil:
        cdef int slot
        for slot in range(self.slots):
            if self.is_index[slot] and is_contraction(bindings[slot].start):
                return True
        return False

    cdef int make_contracting(self, Worker w) except -1:
        cdef Contractor contractor = Contractor()
        contractor.replacement, contractor.worker, contractor.slots, contractor.origins = self, w, self.slots, b""
        node = contractor.rewrite(self.node)
        self.contracting = self.formula_now(node, contractor.slots, w)
        self.contracting_slots, self.origins = contractor.slots, contractor.origins
        self.origin = <const int*><const char*>self.origins
        return 0

    cdef int bind_contracting(self, Span* bindings, Subject* subject, Worker w) except -1 nogil:
        cdef Span* pair = bindings + self.slots
        cdef const int* origin = self.origin
        cdef word* factor
        while pair < bindings + self.contracting_slots:
            pair[0] = bindings[origin[0]]
            if is_contraction(pair.start):
                pair[0] = Span(w.top, w.top + 1)
                put(w, simple(INDEX, FIRST_TEMPORARY + subject.temporaries))
                subject.temporaries += 1
                factor = open_factor(w, DELTA)
                put_argument(w, bindings[origin[0]].start)
                put(w, pair.start[0])
                close_factor(w, factor)
                collapse_to_argument(factor, w)
            else:
                factor = w.top
                put(w, simple(INTEGER, 1))
            pair[1] = Span(factor, w.top)
            pair += 2
            origin += 1
        return 0

    cdef int contract(self, Insertion* insertion, Subject* subject, Worker w) except -1 nogil:
        if self.contracting_slots == 0:
            with gil:
                self.make_contracting(w)
        cdef long slots = self.contracting_slots, count = insertion.power * slots, number
        cdef Span* bindings = <Span*>allocate(w, (count + 1) * sizeof(Span))
        for number in range(insertion.power):
            memcpy(bindings + number * slots, insertion.bindings, self.slots * sizeof(Span))
            self.bind_contracting(bindings + number * slots, subject, w)
        bindings[count].start = w.top
        for number in range(insertion.power):
            self.contracting.put_factors(bindings + number * slots, w)
        bindings[count].end = w.top
        insertion.source, insertion.bindings = NULL, bindings + count
        return 0


cdef inline int contract_if_needed(Insertion* insertion, Subject* subject, Worker w) except -1 nogil:
    cdef void* source = insertion.source
    if source != NULL and (<Replacement>source).is_index != NULL:
        if (<Replacement>source).needs_contracting(insertion.bindings):
            (<Replacement>source).contract(insertion, subject, w)
    return 0


cdef inline int put_insertion(const Insertion* insertion, Worker w) except -1 nogil:
    if insertion.source == NULL:
        put_words(w, insertion.bindings.start, insertion.bindings.end)
        return 0
    if not (<Replacement>insertion.source).is_ready:
        (<Replacement>insertion.source).make_ready(w)
    if insertion.power == 1:
        return (<Replacement>insertion.source).formula.put_factors(insertion.bindings, w)
    return put_formula_power((<Replacement>insertion.source).formula, insertion.bindings, insertion.power, w)


cdef inline int put_functions(const Subject* subject, Worker w) except -1 nogil:
    cdef const Occurrence* occurrence = subject.functions
    cdef const word* function
    cdef word* string = NULL  # the gamma string just written, which its next matrices join again
    while occurrence < subject.functions_end:
        function = occurrence.function
        if occurrence.taken:
            string = NULL
            if occurrence.insertion != NULL:
                put_insertion(occurrence.insertion, w)
        elif string != NULL and function[0] == GAMMA and function[1] == 4 and function[2] == string[2]:
            put(w, function[3])
            close_factor(w, string)
        else:
            string = w.top if function[0] == GAMMA and function[1] == 4 else NULL
            put_words(w, function, factor_end(function))
        occurrence += 1
    return 0


cdef word* put_rewritten(Subject* subject, Worker w) except NULL nogil:
    cdef Occurrence* occurrence = subject.functions
    cdef Insertion* insertion = subject.first
    while occurrence < subject.functions_end:
        if occurrence.insertion != NULL:
            contract_if_needed(occurrence.insertion, subject, w)
        occurrence += 1
    cdef word* start = w.top
    if subject.sign < 0:
        put_minus(w)
    put_functions(subject, w)
    put_tail(subject, w)
    while insertion != NULL:
        put_insertion(insertion, w)
        insertion = insertion.next
    return start
