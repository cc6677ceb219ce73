"""Laying a left-hand side out in C structures, and finding what a term must have to match it."""

from formc.runtime.algebra.formulas cimport Formula, span_of
from formc.runtime.core.environment cimport NO_SYMMETRY, Environment
from formc.runtime.core.terms cimport (
    COMPONENTS, DELTAS, DOTS, FUNCTION, GAMMA, HAS_DOTS, HAS_FUNCTIONS, HAS_SLOTS, HAS_SYMBOLS, INDEX, INTEGER, LOOSE,
    MINUS_VECTOR, NONCOMMUTING, SYMBOL, SYMBOLS, TENSOR, VECTOR, function_bit, is_vector, simple, symbol_bit, tag_of,
    value_of, vector_bit,
)
from formc.runtime.matching.sets cimport INTEGERS, Members
from formc.runtime.matching.shapes cimport (
    FIELD, FIXED, NEGATED, NESTED, ONE, SIMPLE, VARYING, Argument, ShapeReader, contains,
)

from formc.runtime.errors import StatementError

KINDS = {"symbol": ANY_SCALAR, "vector": ANY_VECTOR, "index": ANY_INDEX, "function": ANY_FUNCTION, "field": ANY_FIELD}
SURE_TAGS = {
    ANY_SCALAR: 1 << INTEGER | 1 << SYMBOL | 1 << FUNCTION, ANY_VECTOR: 1 << VECTOR | 1 << MINUS_VECTOR,
    ANY_INDEX: 1 << INDEX | 1 << VECTOR,
}
DOLLARS = ("dollar", "dollar_factor")
CHANGING = (*DOLLARS, "expression", "bracket")


cdef list dollars_in(node):
    return [node] if node[0] in DOLLARS else [dollar for part in node[2] for dollar in dollars_in(part)]


cdef Members named_members(declared, Environment environment):
    """A set with a name is one object in all its patterns, and may be long. None for others, and if it varies."""
    if not declared.name:
        return None
    cdef dict known = environment.shared.setdefault("sets", {})
    cdef tuple entry = known.get(declared.name)
    state = (environment.revision, environment.fixed_indices)
    if entry is None or entry[0] is not declared or entry[1] != state:
        varies = any([node[0] in DOLLARS for node in declared.elements])
        entry = known[declared.name] = (declared, state, None if varies else Members(declared, environment))
    return entry[2]


cdef list dollars_of_set(declared, Environment environment):
    if named_members(declared, environment) is not None:
        return []
    return [node for node in declared.elements if node[0] in DOLLARS]


cdef list replacements_in(formula, Worker worker):
    """The factors that are replace_."""
    cdef list found = []
    if formula[0] == "product":
        for factor in formula[2]:
            if factor[0] == "function":
                declaration = worker.environment.function_declarations[factor[1]]
                if declaration is not None and declaration.name == "replace_":
                    found.append(factor)
    return found


cdef bint is_contracted(ProductShape shape) noexcept:
    """Whether its factors may contract with each other, if they hold no wildcards."""
    return len(shape.calls) + len(shape.entries) > 1 and len(shape.entries) > 0 and -shape.entries[0][0] > DOTS


cdef inline bint is_same_item(const Item* left, const Item* right) noexcept:
    return left.kind == right.kind and left.value == right.value


cdef void measure_strings(Call* call, const Call* end) noexcept:
    cdef Call* first = NULL
    cdef bint is_matrix
    while call < end:
        is_matrix = call.code == GAMMA and call.singles == 2
        if first == NULL or not is_matrix or not is_same_item(first.items, call.items):
            if first != NULL and call.code & NONCOMMUTING:
                first.matrices = 0  # it can only stand at the end of a string
            first = call if is_matrix else NULL
        if first != NULL:
            first.matrices += 1
        call += 1


cdef void note_neighbours(Call* call, const Call* end) noexcept:
    while call + 1 < end:
        if call.code & call[1].code & NONCOMMUTING and call.slot < 0 and call[1].slot < 0:
            call.neighbour = call[1].code
        call += 1


cdef int mark_built_in_powers(Product* product, tuple wildcards) except -1:
    """With a?^n?neg_, or another built-in set, FORM gives up after the first symbol."""
    cdef Entry* entry = <Entry*>product.entries
    while entry < product.entries_end:
        if entry.code == SYMBOLS and entry.power_slot >= 0:
            entry.looks_once = any([known.set.builtin for known in wildcards[entry.power_slot].restrictions])
        entry += 1
    return 0


cdef class Pattern:
    def __init__(self, formula, tuple wildcards, Worker worker not None):
        cdef ShapeReader reader = ShapeReader(wildcards, worker)
        cdef ProductShape shape
        cdef int slot
        self.owned = []
        self.unknown = [
            node for wildcard in wildcards for restriction in wildcard.restrictions
            for node in dollars_of_set(restriction.set, worker.environment)
        ]
        replacements = replacements_in(formula, worker)
        if replacements:
            self.unknown += dollars_in(formula)
            from formc.runtime.matching.spelling import apply_replacements
            formula = apply_replacements(formula[2], replacements)
        if self.unknown:
            return
        shape = reader.read(formula)
        if not wildcards and is_contracted(shape) and not contains(formula, DOLLARS):
            shape = reader.read(("sum", None, (formula,)))
        self.unknown = reader.unknown
        if self.unknown:
            return
        if shape.denominator != 1 or abs(shape.numerator) != 1:
            raise StatementError("Coefficient in the left-hand side")
        if shape.impossible and formula[0] == "sum":
            raise StatementError("The left-hand side should be one term only")
        self.lay_out(&self.product, shape)
        self.wildcard_count, self.slot_count = len(wildcards), len(wildcards) + len(reader.varying)
        self.wildcards = <Wildcard*>self.keep(len(wildcards), sizeof(Wildcard))
        for slot in range(self.wildcard_count):
            self.lay_out_wildcard(&self.wildcards[slot], wildcards[slot], worker)
        self.varying = <void**>self.keep(len(reader.varying), sizeof(void*))
        for slot in range(len(reader.varying)):
            self.owned.append(Formula(reader.varying[slot], worker))
            self.varying[slot] = <void*>self.owned[len(self.owned) - 1]
        mark_built_in_powers(&self.product, wildcards)
        self.needs_settling = self.has_partners or self.sets_dollars
        self.is_lasting = not contains(formula, CHANGING)
        self.survey()

    cdef void* keep(self, size_t count, size_t size) except NULL:
        """Zeroed memory that lives as long as the pattern."""
        if count == 0:
            return <void*>self
        cdef bytearray space = bytearray(count * size)
        self.owned.append(space)
        return <char*>space

    cdef int lay_out(self, Product* product, ProductShape shape) except -1:
        cdef Call* call = <Call*>self.keep(len(shape.calls), sizeof(Call))
        cdef Entry* entry = <Entry*>self.keep(len(shape.entries), sizeof(Entry))
        product.calls, product.entries = call, entry
        for call_shape in shape.calls:
            self.lay_out_call(call, call_shape)
            call += 1
        for code, first, second, power, power_slot in shape.entries:
            entry.code, entry.power, entry.power_slot = -code, power, power_slot
            entry.names[0], entry.slots[0], entry.names[1], entry.slots[1] = first[1], first[2], second[1], second[2]
            entry.looks_once = entry.code in (COMPONENTS, DELTAS) and entry.slots[0] < 0 <= entry.slots[1]
            entry += 1
        product.calls_end, product.entries_end = call, entry
        if shape.has_gamma:
            measure_strings(<Call*>product.calls, call)
        else:
            note_neighbours(<Call*>product.calls, call)
        product.numerator, product.denominator = shape.numerator, shape.denominator
        product.impossible = shape.impossible or not (shape.calls or shape.entries)
        product.has_gamma = shape.has_gamma
        product.is_bare_call = (
            len(shape.calls) == 1 and not (shape.entries or shape.impossible or shape.has_gamma)
            and product.calls.slot < 0 and product.calls.symmetry == NO_SYMMETRY)
        return 0

    cdef int lay_out_call(self, Call* call, CallShape shape) except -1:
        cdef long count = len(shape.arguments), number
        cdef Item* items = <Item*>self.keep(count, sizeof(Item))
        cdef Item* item
        cdef Argument argument
        call[0] = Call(shape.code, shape.slot, shape.symmetry, 0, items, items + count, 0, 0)
        for number in reversed(range(count)):
            item, argument = &items[number], shape.arguments[number]
            item.kind, item.singles_after = argument.kind, call.singles
            item.takes_rest = call.singles == count - 1 - number
            call.singles += item.kind != FIELD and item.kind != VARYING
            if item.kind == FIXED:
                self.owned.append(argument.value)
                item.words = span_of(argument.value).start
            elif item.kind == NESTED:
                item.product = <Product*>self.keep(1, sizeof(Product))
                self.lay_out(<Product*>item.product, argument.value)
            else:
                item.value = argument.value
        return 0

    cdef void* members(self, declared, Worker worker) except NULL:
        cdef Members members = named_members(declared, worker.environment) or Members(declared, worker.environment)
        self.owned.append(members)
        return <void*>members

    cdef int lay_out_wildcard(self, Wildcard* wildcard, declared, Worker worker) except -1:
        cdef Restriction* restriction = <Restriction*>self.keep(len(declared.restrictions), sizeof(Restriction))
        wildcard.kind, wildcard.dollar = KINDS[declared.kind], -1 if declared.dollar is None else declared.dollar
        if wildcard.kind != ANY_FIELD:
            wildcard.name = worker.environment.simple_argument((declared.kind, declared.rank, ()))
        if wildcard.kind == ANY_FUNCTION and worker.environment.functions[<word>declared.rank].code & TENSOR:
            wildcard.kind = ANY_TENSOR
        wildcard.restrictions, wildcard.restriction_count = restriction, len(declared.restrictions)
        wildcard.sure_tags = 0 if declared.restrictions else SURE_TAGS.get(wildcard.kind, 0)
        self.sets_dollars |= wildcard.dollar >= 0
        for members, excluded, position, partner in declared.restrictions:
            restriction.members, restriction.excluded = self.members(members, worker), excluded
            restriction.position = -1 if position is None else position
            if partner is not None:
                restriction.partner = self.members(partner, worker)
                self.has_partners = True
            if excluded and not members.name:
                restriction.rivals = <int*>self.keep(len(members.elements), sizeof(int))
                for node in members.elements:
                    if node[0] == "wildcard":
                        restriction.rivals[restriction.rival_count] = node[1]
                        restriction.rival_count += 1
            elif not excluded and wildcard.restriction_count == 1 and wildcard.kind == ANY_SCALAR:
                wildcard.is_range = (<Members>restriction.members).kind == INTEGERS
                wildcard.lowest = (<Members>restriction.members).lowest
                wildcard.highest = (<Members>restriction.members).highest
            restriction += 1
        return 0

    cdef bint admits_zero(self, int slot) noexcept:
        cdef word zero = simple(INTEGER, 0)
        cdef const Restriction* restriction
        for number in range(self.wildcards[slot].restriction_count):
            restriction = &self.wildcards[slot].restrictions[number]
            if ((<Members>restriction.members).position(&zero) != 0) == restriction.excluded:
                return False
        return True

    cdef void survey(self) noexcept:
        cdef const Call* call = self.product.calls
        cdef const Entry* entry = self.product.entries
        self.is_monomial = call == self.product.calls_end
        self.is_vector = self.is_monomial and self.product.entries_end == entry + 1 and entry.code == LOOSE and (
            is_vector(entry.names[0]) if entry.slots[0] < 0 else self.wildcards[entry.slots[0]].kind == ANY_VECTOR)
        while call < self.product.calls_end:
            self.needs |= needs_of_call(call)
            self.is_arranged |= call.symmetry != NO_SYMMETRY and has_wildcards(call)
            call += 1
        while entry < self.product.entries_end:
            self.is_monomial &= entry.code <= DOTS
            self.has_wild_powers |= entry.power_slot >= 0
            self.has_wild_dots |= entry.code == DOTS and entry.slots[1] >= 0
            if entry.power_slot < 0 or not self.admits_zero(entry.power_slot):
                self.needs |= needs_of_entry(entry)
            entry += 1
        self.is_plain = self.is_monomial and self.slot_count == 0 and not self.product.impossible
        if self.is_vector:
            self.needs &= ~HAS_SLOTS


cdef bint has_wildcards(const Call* call) noexcept:
    cdef const Item* item = call.items
    while item < call.end and item.kind not in (ONE, NEGATED, FIELD):
        item += 1
    return item < call.end


cdef uint64_t needs_of_call(const Call* call) noexcept:
    cdef const Item* item = call.items
    if call.slot >= 0:
        return HAS_FUNCTIONS
    cdef uint64_t needs = HAS_FUNCTIONS | function_bit(call.code)
    while call.code & TENSOR and item < call.end:
        if item.kind == SIMPLE and tag_of(item.value) == VECTOR:
            needs |= vector_bit(value_of(item.value))
        item += 1
    return needs


cdef uint64_t needs_of_entry(const Entry* entry) noexcept:
    if entry.code == SYMBOLS:
        return HAS_SYMBOLS | (symbol_bit(entry.names[0]) if entry.slots[0] < 0 else 0)
    cdef uint64_t needs = HAS_DOTS if entry.code == DOTS else HAS_SLOTS
    cdef int side
    for side in range(2):
        if entry.slots[side] < 0 and is_vector(entry.names[side]):
            needs |= vector_bit(entry.names[side])
    return needs
