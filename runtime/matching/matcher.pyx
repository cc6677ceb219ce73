"""Taking the matches of one pattern out of a term, as often as its options say."""

from formc.runtime.algebra.formulas cimport Formula, span_of
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.terms cimport DOTS, SYMBOLS, TENSOR, VECTOR, same_words, simple, slot_argument, tag_of
from formc.runtime.core.worker cimport allocate, check_limits
from formc.runtime.matching.bindings cimport CELL, bind_simple, is_bound, open_bindings, take_cell, unbind
from formc.runtime.matching.entries cimport multiplicity, plain_multiplicity, take_entries
from formc.runtime.matching.patterns cimport ANY_FIELD, Call, Entry, Product, Restriction, Wildcard
from formc.runtime.matching.search cimport find, open_search, release
from formc.runtime.matching.sets cimport Members
from formc.runtime.matching.subject cimport (
    Insertion, Occurrence, Piece, insert_at_end, mentions, open_subject, split_strings,
)

from formc.runtime.errors import RunError, StatementError

cdef long MOST_PATTERNS = 20000  # kept for later use


cdef Pattern pattern_of(pattern, Worker worker):
    """A statement that recurs has the same IR, and gets the same Pattern while nothing is declared anew."""
    cdef dict known = worker.environment.shared.setdefault("patterns", {})
    cdef Pattern made
    state = (worker.environment.revision, worker.environment.sort_mode)
    old = known.get(id(pattern))
    if old is not None and old[1] == state:
        return old[2]
    made = Pattern(pattern.formula, pattern.wildcards, worker)
    if made.is_lasting:
        if len(known) >= MOST_PATTERNS:
            known.clear()
        known[id(pattern)] = (pattern, state, made)
    return made


cdef int apply_partners(Bindings* bindings, int slot) except -1 nogil:
    cdef const Wildcard* wildcard = &bindings.wildcards[slot]
    cdef const Restriction* restriction
    cdef long position
    cdef int number
    for number in range(wildcard.restriction_count):
        restriction = &wildcard.restrictions[number]
        if restriction.partner != NULL:
            position = (<Members>restriction.members).position(bindings.values[slot].start)
            if not 0 < position <= (<Members>restriction.partner).size:
                return fail("A wildcard's second set has no element for the one that matched")
            bindings.cells[slot * CELL] = (<Members>restriction.partner).elements[position - 1]
            take_cell(bindings, slot)
    return 0


cdef bint same_values(const Span* left, const Span* right, int count) noexcept nogil:
    cdef int slot
    for slot in range(count):
        if not same_words(left[slot].start, left[slot].end, right[slot].start, right[slot].end):
            return False
    return True


cdef inline int insert(const Search* search, void* source, long times, int slots, Worker w) except -1 nogil:
    """A match stands in place of its first function, or else at the end. Equal neighbours become a power."""
    cdef Subject* subject = search.subject
    cdef Occurrence* place = subject.functions
    cdef Occurrence* before
    cdef Insertion* previous = subject.last
    if search.product.calls < search.product.calls_end:
        while place.taken != search.serial:
            place += 1
        before = place
        while before > subject.functions and before[-1].taken and before.insertion == NULL:
            before -= 1
        previous = before.insertion
    if previous != NULL and previous.source == source and same_values(previous.bindings, search.bindings.values, slots):
        previous.power += times
        return 0
    cdef Insertion* insertion = <Insertion*>allocate(w, sizeof(Insertion))
    insertion[0] = Insertion(source, search.bindings.values, times, NULL)
    if search.product.calls < search.product.calls_end:
        place.insertion = insertion
    else:
        insert_at_end(subject, insertion)
    return 0


cdef inline bint may_match_again(const Search* search) noexcept nogil:
    """Whether enough functions are left, and one that the pattern's first could take."""
    cdef const Occurrence* occurrence = search.subject.functions
    cdef const Call* call = search.product.calls
    cdef long left = 0
    cdef bint has_first = False
    while occurrence < search.subject.functions_end:
        if not occurrence.taken:
            left += 1
            has_first |= call.slot >= 0 or occurrence.function[0] == call.code
        occurrence += 1
    return has_first and left >= search.product.calls_end - call


cdef inline bint has_several_functions(const Product* product) noexcept nogil:
    return product.calls < product.calls_end and product.calls + max(1, product.calls.matrices) < product.calls_end


cdef bint takes_vector(Bindings* bindings, const Entry* entry, word argument) noexcept nogil:
    if tag_of(argument) != VECTOR:
        return False
    if entry.slots[0] < 0:
        return argument == simple(VECTOR, entry.names[0])
    unbind(bindings, 0)
    return bind_simple(bindings, entry.slots[0], argument)


cdef bint has_vector(Search* search) noexcept nogil:
    """Whether `id p = ...` would find its vector."""
    cdef const Occurrence* occurrence = search.subject.functions
    cdef const Piece* piece = search.subject.pieces
    cdef long number
    while occurrence < search.subject.functions_end:
        for number in range(2, occurrence.function[1] if occurrence.function[0] & TENSOR else 0):
            if takes_vector(search.bindings, search.product.entries, occurrence.function[number]):
                return True
        occurrence += 1
    while piece < search.subject.pieces_end:
        for number in range(0 if piece.code == SYMBOLS or piece.power < 0 else 2 if piece.code == DOTS else 1):
            if takes_vector(search.bindings, search.product.entries, slot_argument(piece.names[number])):
                return True
        piece += 1
    return False


cdef class Matcher:
    def __init__(self, match, chain):
        cdef Worker worker = chain.worker
        cdef Pattern pattern = pattern_of(match.pattern, worker)
        self.match, self.disorder, self.owned = match, "disorder" in match.options, []
        if match.selected:
            self.selected = [Members(node.value, worker.environment) for node in match.selected]
            self.selected_sets, self.selected_count = self.pointers_to(self.selected), len(self.selected)
        if pattern.unknown:
            self.deciding_nodes, self.patterns = list(dict.fromkeys(pattern.unknown)), {}
            self.deciding = self.pointers_to([chain.formula(node) for node in self.deciding_nodes])
            self.deciding_count = len(self.deciding_nodes)
        else:
            self.adopt(pattern)
            self.needs = pattern.needs
        for wildcard in match.pattern.wildcards if pattern.unknown or pattern.sets_dollars else ():
            if wildcard.dollar is not None:
                chain.assigns(wildcard.dollar)
                chain.has_effects = True

    cdef void** pointers_to(self, list objects) except NULL:
        cdef bytearray space = bytearray(len(objects) * sizeof(void*))
        cdef void** pointers = <void**><char*>space
        for number in range(len(objects)):
            pointers[number] = <void*>objects[number]
        self.owned += [space, objects]
        return pointers

    cdef int adopt(self, Pattern pattern) except -1:
        cdef tuple options = self.match.options
        if pattern.is_vector and (self.selected_count or "once" in options or "only" in options or "many" in options):
            raise StatementError("Illegal option for substitution of a vector")
        if "all" in options and pattern.product.entries < pattern.product.entries_end:
            raise StatementError("id,all can have only functions and tensors in the left-hand side")
        self.pattern = pattern
        if "only" in options or self.selected_count:
            self.mode = ONLY
        elif "once" in options:
            self.mode = ONCE
        elif "many" in options or not pattern.is_monomial:
            self.mode = MANY
        else:
            self.mode = ONCE if pattern.has_wild_powers else MANY if pattern.has_wild_dots else MULTI
        self.is_plain = pattern.is_plain and self.mode >= MULTI
        return 0

    cdef int refresh(self, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef word* length
        cdef long number
        if self.deciding_count == 0:
            return 0
        for number in range(self.deciding_count):
            length = w.top
            w.top += 1
            (<Formula>self.deciding[number]).put_argument(NULL, w)
            length[0] = <word>(w.top - length - 1)
        if not same_words(start, w.top, self.decided.start, self.decided.end):
            with gil:
                self.respell((<char*>start)[:(w.top - start) * sizeof(word)], w)
        w.top = start
        return 0

    cdef int respell(self, bytes values, Worker w) except -1:
        cdef const word* length = span_of(values).start
        if values not in self.patterns:
            from formc.runtime.matching.spelling import spell, substitute, substitute_in_sets
            if len(self.patterns) >= MOST_PATTERNS and self.searches == 0:
                self.patterns.clear()
            nodes = {}
            for node in self.deciding_nodes:
                nodes[node] = spell((<const char*>(length + 1))[:length[0] * sizeof(word)])
                length += 1 + length[0]
            formula, wildcards = self.match.pattern
            try:
                pattern = Pattern(substitute(formula, nodes), substitute_in_sets(wildcards, nodes), w)
            except StatementError as error:
                raise RunError(f"A $-variable makes the pattern illegal: {error.message}") from None
            if (<Pattern>pattern).unknown:
                raise RunError("This use of a $-variable in a pattern is not supported")
            self.patterns[values] = (values, pattern)
        values, pattern = self.patterns[values]
        self.decided = span_of(values)
        return self.adopt(pattern)

    cdef int start(self, Search* search, Subject* subject, Bindings* bindings, Worker w) except -1 nogil:
        cdef int slot
        if self.pattern.product.has_gamma:
            split_strings(subject, w)
        open_search(search, &self.pattern.product, subject, bindings, w)
        search.exact = self.mode == ONLY
        search.wants_disorder = self.disorder and has_several_functions(search.product)
        open_bindings(bindings, self.pattern.wildcards, self.pattern.slot_count, w)
        for slot in range(self.pattern.wildcard_count, self.pattern.slot_count):
            bindings.values[slot].start = w.top
            (<Formula>self.pattern.varying[slot - self.pattern.wildcard_count]).put_argument(NULL, w)
            bindings.values[slot].end = w.top
        return 0

    cdef int settle(self, Bindings* bindings, bint sets_dollars, Worker w) except -1 nogil:
        cdef const Wildcard* wildcard
        cdef int slot
        for slot in range(self.pattern.wildcard_count):
            wildcard = &bindings.wildcards[slot]
            if not is_bound(bindings, slot):  # it only occurs in a set, and stays itself
                bindings.cells[slot * CELL] = wildcard.name
                take_cell(bindings, slot)
                continue
            if self.pattern.has_partners:
                apply_partners(bindings, slot)
            if sets_dollars and wildcard.dollar >= 0:
                w.environment.assign_dollar(wildcard.dollar, bindings.values[slot].start, bindings.values[slot].end,
                                            wildcard.kind == ANY_FIELD)
        return 0

    cdef bint leaves_selected(self, const Subject* subject) noexcept nogil:
        cdef long number
        for number in range(0 if self.pattern.is_arranged else self.selected_count):  # FORM does not look then
            if mentions(subject, self.selected_sets[number]):
                return True
        return False

    cdef long take(self, Subject* subject, void* source, bint retries, Worker w) except -1 nogil:
        cdef Search search
        cdef Bindings bindings
        cdef Span* first_values
        cdef long total = 0, times, slot
        cdef bint has_calls = self.pattern.product.calls < self.pattern.product.calls_end, shrinks
        cdef bint repeats = self.mode >= MULTI and self.pattern.is_monomial and not self.pattern.has_wild_powers
        if self.pattern.product.impossible:
            return 0
        self.start(&search, subject, &bindings, w)
        search.retries = retries or self.mode == ONCE
        first_values = bindings.values
        while find(&search, w):
            times = multiplicity(&search) if repeats else 1
            shrinks = search.product.entries < search.product.entries_end and take_entries(&search, times)
            if self.selected_count and self.leaves_selected(subject):
                take_entries(&search, -times)
                release(&search)
                break
            if total and not (shrinks or has_calls):
                break
            if self.pattern.needs_settling or bindings.bound < self.pattern.wildcard_count:
                self.settle(&bindings, total == 0, w)
            total += times
            subject.sign *= search.sign * (search.product.numerator if times & 1 else 1)
            subject.matches += 1
            insert(&search, source, times, self.pattern.wildcard_count, w)
            if self.mode != MANY or has_calls and not may_match_again(&search):
                break
            check_limits(w)
            search.retries = True
            open_bindings(&bindings, self.pattern.wildcards, self.pattern.slot_count, w)
            for slot in range(self.pattern.wildcard_count, self.pattern.slot_count):
                bindings.values[slot] = first_values[slot]
        return total

    cdef long count(self, const Term* term, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Subject subject
        cdef Search search
        cdef Bindings bindings
        cdef long total
        if self.needs & ~term.mask:
            return 0
        self.refresh(w)
        if self.is_plain and self.mode == MULTI:
            return plain_multiplicity(&self.pattern.product, term)
        open_subject(&subject, term.body, term.end, w)
        if self.pattern.is_vector:
            self.start(&search, &subject, &bindings, w)
            total = has_vector(&search)
            if total:
                self.settle(&bindings, True, w)
        else:
            total = self.take(&subject, NULL, True, w)
        w.top = start
        return min(total, 1) if self.mode == MANY and self.pattern.is_monomial else total

    cdef int bind(self, const Term* term, const Span** bindings, Worker w) except -1 nogil:
        cdef word* start = w.top
        cdef Subject subject
        cdef Search search
        cdef Bindings found
        self.refresh(w)
        open_subject(&subject, term.body, term.end, w)
        self.start(&search, &subject, &found, w)
        if search.product.impossible or not find(&search, w):
            w.top = start
            return False
        self.settle(&found, True, w)
        bindings[0] = found.values
        return True
