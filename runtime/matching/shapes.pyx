"""A left-hand side in normal form, as Python objects.

The order of a pattern's parts decides which match comes first, so a pattern is sorted much as a term is:
`g(y?)*x*f(?a)*x` becomes the calls f(?a) and g(y?), and the entry x^2. A wildcard sorts after the names of
its kind. Functions with a symmetry, whose search costs most, come last.
"""

from formc.runtime.algebra.formulas cimport span_of
from formc.runtime.core.environment cimport ANTISYMMETRIC, CYCLIC, NO_SYMMETRY, REVERSE_CYCLIC, SYMMETRIC
from formc.runtime.core.terms cimport (
    COMPONENTS, COMPOSITE, DELTA, DELTAS, DENOMINATOR, DOTS, FIRST_INDEX, FIRST_VECTOR, FUNCTION, GAMMA, INDEX,
    INTEGER, LARGEST_SIMPLE, LEVI_CIVITA, LOOSE, MINUS_VECTOR, NONCOMMUTING, POWER, SYMBOL, SYMBOLS, TENSOR, VECTOR,
    argument_weight, function_rank, read_integer, tag_of, value_of,
)

from formc.runtime.algebra.formulas import evaluate
from formc.runtime.errors import StatementError

cdef long MOST_REPEATS = 10_000  # the power of anything but a symbol or a dot product
cdef long WILD = 1L << 32  # added to a wildcard's rank in sort keys

# The places of the kinds of arguments in the order of factors.
cdef enum:
    FIELD_CLASS, FUNCTION_CLASS, INTEGER_CLASS, MINUS_CLASS, INDEX_CLASS, VECTOR_CLASS, SYMBOL_CLASS, COMPOSITE_CLASS

TAG_CLASSES = {
    FUNCTION: FUNCTION_CLASS, INTEGER: INTEGER_CLASS, MINUS_VECTOR: MINUS_CLASS, INDEX: INDEX_CLASS,
    VECTOR: VECTOR_CLASS, SYMBOL: SYMBOL_CLASS,
}
WILDCARD_CLASSES = {"function": FUNCTION_CLASS, "index": INDEX_CLASS, "vector": VECTOR_CLASS, "symbol": SYMBOL_CLASS}
SYMMETRY_PLACES = {CYCLIC: 1, REVERSE_CYCLIC: 2, SYMMETRIC: 3, ANTISYMMETRIC: 4}
DOLLARS = ("dollar", "dollar_factor")
WILDCARDS = ("wildcard", "field")
NO_OPERAND = (0, 0, -1)


cpdef bint contains(node, tuple kinds) except -1:
    if node[0] in kinds:
        return True
    for part in node[2]:
        if contains(part, kinds):
            return True
    return False


cdef Argument new_argument(ItemKind kind, value, tuple key, long weight=2):
    cdef Argument argument = Argument.__new__(Argument)
    argument.kind, argument.value, argument.key, argument.weight = kind, value, key, weight
    return argument


cdef Argument simple_item(word argument):
    if tag_of(argument) == FUNCTION:
        return new_argument(SIMPLE, argument, (FUNCTION_CLASS, -function_rank(value_of(argument))), 1)
    return new_argument(SIMPLE, argument, (TAG_CLASSES[tag_of(argument)], value_of(argument)))


cdef Argument evaluated_item(bytes value):
    cdef const word* words = span_of(value).start
    cdef long integer, weight
    if tag_of(words[0]) != COMPOSITE:
        return simple_item(words[0])
    if read_integer(words, &integer):
        return new_argument(FIXED, value, (INTEGER_CLASS, integer))
    weight = argument_weight(words)
    return new_argument(FIXED, value, (COMPOSITE_CLASS, weight, (), value), weight)


cdef tuple tensor_key(Argument argument):
    place = argument.key[0]
    return (0 if place == VECTOR_CLASS else 1 if place == FIELD_CLASS else 2, argument.key[1])


cdef tuple symmetry_key(Argument argument, bint in_tensor):
    if in_tensor:
        return (3, argument.key[1]) if argument.kind == FIELD else tensor_key(argument)
    if argument.kind == FIELD:  # here it follows the integers
        return (INTEGER_CLASS, WILD + argument.key[1])
    return (FUNCTION_CLASS, -argument.key[1]) if argument.key[0] == FUNCTION_CLASS else argument.key


cdef int sort_arguments(CallShape call, list keys) except -2:
    """Returns the sign that this costs."""
    cdef list order = list(range(len(keys)))
    cdef long sign = 1, first, second
    if call.symmetry == SYMMETRIC or call.symmetry == ANTISYMMETRIC:
        if any([(<Argument>argument).kind == FIELD for argument in call.arguments]):
            raise StatementError("Argument field wildcards are not allowed inside (anti)symmetric functions or tensors")
        order.sort(key=keys.__getitem__)
    elif keys:
        rows = [order, order[::-1]] if call.symmetry == REVERSE_CYCLIC else [order]
        turns = [row[first:] + row[:first] for row in rows for first in range(len(keys))]
        order = min([([keys[first] for first in turn], turn) for turn in turns])[1]
    if call.symmetry == ANTISYMMETRIC:
        for second in range(1, len(order)):
            if keys[order[second]] == keys[order[second - 1]]:
                raise StatementError("The left-hand side vanishes, since an antisymmetric function repeats an argument")
            for first in range(second):
                sign = -sign if order[first] > order[second] else sign
    call.arguments = [call.arguments[first] for first in order]
    return sign


cdef tuple search_cost(CallShape call):
    cdef Argument argument
    if call.symmetry == NO_SYMMETRY:
        return (0, 0)
    return (SYMMETRY_PLACES[call.symmetry], sum([ONE <= argument.kind <= FIELD for argument in call.arguments]))


cdef tuple call_key(CallShape call):
    return call.key


cdef class ProductShape:
    def __cinit__(self):
        self.calls, self.powers, self.entries = [], {}, []
        self.numerator = self.denominator = 1

    cdef int finish(self) except -1:
        cdef CallShape call
        commuting = [call for call in self.calls if not call.code & NONCOMMUTING]
        if len(commuting) > 1:
            commuting.sort(key=call_key)
        if len(self.calls) > 1:
            self.calls = [call for call in self.calls if call.code & NONCOMMUTING] + commuting
        self.entries += [(*key, *power) for key, power in self.powers.items() if power[0]]
        self.entries.sort()
        return self.reduce()

    cdef int reduce(self) except -1:
        if self.denominator == 0:
            raise StatementError("Division by zero in the left-hand side")
        divisor, rest = self.denominator, self.numerator
        while rest:
            divisor, rest = rest, divisor % rest
        divisor = abs(divisor) if self.denominator > 0 else -abs(divisor)
        self.numerator, self.denominator = self.numerator // divisor, self.denominator // divisor
        return 0

    cdef long weight(self) except -1:
        cdef long weight = 6 + 2 * len({entry[0] for entry in self.entries})
        for call in self.calls:
            weight += 3 + sum([(<Argument>argument).weight for argument in (<CallShape>call).arguments])
        return weight + sum([3 if entry[0] == -DOTS else 1 if entry[0] == -LOOSE else 2 for entry in self.entries])


cdef class ShapeReader:
    def __init__(self, tuple wildcards, Worker worker not None):
        self.wildcards, self.worker, self.environment = wildcards, worker, worker.environment
        self.varying, self.unknown = [], []

    cdef ProductShape read(self, node):
        cdef ProductShape product = ProductShape()
        self.add(product, node, 1)
        product.finish()
        return product

    cdef str kind_of(self, node):
        return self.wildcards[node[1]].kind if node[0] == "wildcard" else node[0]

    cdef int add(self, ProductShape product, node, power) except -1:
        """Multiply the product by a power of the node."""
        cdef str kind = node[0]
        if not -0x7FFFFFFF <= power <= 0x7FFFFFFF or abs(power) > MOST_REPEATS and not (
                kind in ("product", "minus", "power", *DOLLARS) or self.kind_of(node) == "symbol" or self.is_dot(node)):
            raise StatementError("A power in the left-hand side is too large")
        if kind == "product":
            for part in node[2]:
                self.add(product, part, power)
        elif kind == "minus":
            product.numerator *= -1 if power & 1 else 1
            self.add(product, node[2][0], power)
        elif kind == "number":
            product.numerator *= node[1] ** max(power, 0)
            product.denominator *= node[1] ** max(-power, 0)
        elif kind == "power":
            self.add_power(product, node, power)
        elif kind in DOLLARS or kind == "element" and contains(node, DOLLARS):
            self.unknown.append(node)
        elif self.kind_of(node) == "symbol" or self.is_dot(node):
            self.add_entry(product, node, power, -1)
        elif power < 0:
            base = node if power == -1 or kind != "sum" else ("power", None, (node, ("number", -power, ())))
            for _ in range(-power if base is node else 1):
                self.add_call(product, DENOMINATOR, -1, (base,))
        elif kind == "sum" and power and not contains(node, WILDCARDS):
            self.add_evaluated(product, node, power)
        else:
            for _ in range(power):
                self.add_once(product, node)
        return 0

    cdef int add_evaluated(self, ProductShape product, node, power) except -1:
        if contains(node, DOLLARS):
            self.unknown.append(node)
            return 0
        from formc.runtime.matching.spelling import spell
        node = spell(evaluate(node, self.worker))
        product.impossible |= node[0] == "sum"
        return 0 if product.impossible else self.add(product, node, power)

    cdef int add_power(self, ProductShape product, node, power) except -1:
        cdef long integer
        base, exponent = node[2]
        negated = exponent[0] == "minus"
        wildcard = exponent[2][0] if negated else exponent
        if exponent[0] == "number":
            return self.add(product, base, power * exponent[1])
        if wildcard[0] == "wildcard" and (self.kind_of(base) == "symbol" or self.is_dot(base)) and abs(power) == 1:
            return self.add_entry(product, base, -power if negated else power, wildcard[1])
        for part in node[2]:
            if contains(part, DOLLARS) and not contains(part, WILDCARDS):
                self.unknown.append(part)
                return 0
        if not contains(exponent, WILDCARDS):
            value = evaluate(exponent, self.worker)
            if read_integer(span_of(value).start, &integer):
                return self.add(product, base, power * integer)
        return self.add(product, ("function", function_rank(POWER), node[2]), power)

    cdef bint is_dot(self, node) except -1:
        if node[0] == "dot":
            return True
        if len(node[2]) != 2 or not (node[0] in ("component", "call") or node[:2] == ("function", DELTA >> 1)):
            return False
        return self.kind_of(node[2][0]) == self.kind_of(node[2][1]) == "vector"

    cdef tuple operand(self, ProductShape product, node):
        """Its sort key, its name and its wildcard's slot. A minus sign passes to the product."""
        cdef word argument
        if node[0] == "minus":
            product.numerator *= -1
            return self.operand(product, node[2][0])
        if node[0] == "wildcard":
            wildcard = self.wildcards[node[1]]
            name = wildcard.rank + (FIRST_VECTOR if wildcard.kind == "vector" else FIRST_INDEX)
            return ((wildcard.kind != "vector") * 2 * WILD + WILD + name, 0, node[1])
        if contains(node, DOLLARS):
            self.unknown.append(node)
            return NO_OPERAND
        argument = self.environment.simple_argument(node)
        if argument == 0:
            raise StatementError("Illegal object in the left-hand side")
        return ((tag_of(argument) != VECTOR) * 2 * WILD + value_of(argument), value_of(argument), -1)

    cdef int add_entry(self, ProductShape product, node, power, int power_slot) except -1:
        if node[2]:
            key = (-DOTS, *sorted([self.operand(product, part) for part in node[2]]))
        else:
            key = (-SYMBOLS, self.operand(product, node), NO_OPERAND)
        earlier = product.powers.get(key)
        if earlier is not None:
            if power_slot >= 0 or earlier[1] >= 0:
                raise StatementError("Illegal wildcard power combination")
            power += earlier[0]
        if not -0x7FFFFFFF <= power <= 0x7FFFFFFF:
            raise StatementError("A power in the left-hand side is too large")
        product.powers[key] = (power, power_slot)
        return 0

    cdef int add_pair(self, ProductShape product, tuple parts) except -1:
        if len(parts) != 2 or "field" in (parts[0][0], parts[1][0]):
            product.impossible = True
            return 0
        first, second = sorted([self.operand(product, part) for part in parts])
        if second[0] < WILD:
            return self.add_entry(product, ("dot", None, parts), 1, -1)
        if first[0] < WILD:
            product.entries.append((-COMPONENTS, first, second, 1, -1))
        elif first == second and not self.unknown:
            raise StatementError("Coefficient in the left-hand side")
        else:
            product.entries.append((-DELTAS, first, second, 1, -1))
        return 0

    cdef int add_once(self, ProductShape product, node) except -1:
        cdef str kind = self.kind_of(node)
        if node[0] == "function" and node[1] == function_rank(DELTA) or node[0] == "component":
            self.add_pair(product, node[2])
        elif node[0] == "function":
            self.add_call(product, self.environment.function_code(node[1]), -1, node[2])
        elif kind == "function":
            self.add_call(product, self.wildcard_code(node), node[1], ())
        elif kind == "call":
            head = node[2][0]
            if contains(head, DOLLARS):
                self.unknown.append(head)
            elif head[0] == "function":
                self.add_once(product, ("function", head[1], node[2][1:]))
            elif self.kind_of(head) == "function":
                self.add_call(product, self.wildcard_code(head), head[1], node[2][1:])
            else:
                self.add_pair(product, node[2])
        elif kind in ("vector", "index", "dummy"):
            product.entries.append((-LOOSE, self.operand(product, node), NO_OPERAND, 1, -1))
        elif kind == "sum":
            product.impossible = True
        elif kind in ("expression", "bracket") and not contains(node, WILDCARDS):
            self.add_evaluated(product, node, 1)
        else:
            raise StatementError(f"An object of the kind '{kind}' is not supported in this place of a pattern")
        return 0

    cdef word wildcard_code(self, node) except -1:
        return self.environment.functions[<word>self.wildcards[node[1]].rank].code

    cdef int add_call(self, ProductShape product, word code, int slot, tuple parts) except -1:
        cdef CallShape call
        if code == DENOMINATOR and len(parts) == 1 and self.kind_of(parts[0]) == "symbol":
            return self.add(product, parts[0], -1)
        if code == GAMMA and slot < 0:
            product.has_gamma = True
            if any([part[0] == "field" for part in parts]):
                product.impossible = True  # as in FORM, it matches nothing
            elif len(parts) > 2:
                for matrix in parts[1:]:
                    self.add_call(product, code, slot, (parts[0], matrix))
                return 0
        call = CallShape.__new__(CallShape)
        call.code, call.slot, call.symmetry = code, slot, self.environment.functions[function_rank(code)].symmetry
        call.arguments = []
        for part in parts:
            if code & TENSOR and part[0] == "minus":
                product.numerator *= -1
                part = part[2][0]
            for element in part[1].elements if part[0] == "set" else (part,):
                call.arguments.append(self.argument(element))
        if call.symmetry != NO_SYMMETRY:
            keys = [symmetry_key(argument, code & TENSOR) for argument in call.arguments]
            product.numerator *= sort_arguments(call, keys)
        keys = [tensor_key(argument) if code & TENSOR else (<Argument>argument).key for argument in call.arguments]
        call.key = (search_cost(call), slot >= 0, code == LEVI_CIVITA, code, keys)
        product.calls.append(call)
        return 0

    cdef Argument argument(self, node):
        cdef word name
        if node[0] == "wildcard":
            wildcard = self.wildcards[node[1]]
            place, rank = WILDCARD_CLASSES[wildcard.kind], WILD + wildcard.rank
            if place == FUNCTION_CLASS:
                return new_argument(ONE, node[1], (place, -rank), 1)
            return new_argument(ONE, node[1], (place, rank))
        if node[0] == "field":
            return new_argument(FIELD, node[1], (FIELD_CLASS, self.wildcards[node[1]].rank))
        name = self.environment.simple_argument(node)
        if name:
            return simple_item(name)
        if contains(node, WILDCARDS):
            return self.nested_argument(node)
        if contains(node, DOLLARS):
            self.varying.append(node)
            slot = len(self.wildcards) + len(self.varying) - 1
            return new_argument(VARYING, slot, (SYMBOL_CLASS, 2 * WILD + slot))
        return evaluated_item(evaluate(node, self.worker))

    cdef Argument nested_argument(self, node):
        if node[0] == "minus" and self.kind_of(node[2][0]) == "vector":
            slot = node[2][0][1]
            return new_argument(NEGATED, slot, (MINUS_CLASS, WILD + self.wildcards[slot].rank))
        cdef ProductShape product = self.read(node)
        if max(abs(product.numerator), product.denominator) > LARGEST_SIMPLE:
            raise StatementError("A large coefficient beside a wildcard is not supported")
        weight = product.weight()
        keys = (tuple([(<CallShape>call).key for call in product.calls]), product.entries)
        return new_argument(NESTED, product, (COMPOSITE_CLASS, weight, keys, b""), weight)
