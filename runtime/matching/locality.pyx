"""Which statements depend only on some of a term's functions, and do nothing to the rest."""

from formc.runtime.core.environment cimport Environment
from formc.runtime.core.steps cimport Evaluator
from formc.runtime.core.terms cimport DELTA, NONCOMMUTING

from formc.runtime.steps.sharing import SELF_CONTAINED

# With any other kind of node, a right-hand side may bring in what nobody can foresee.
cdef frozenset PLAIN_KINDS = frozenset("""
    chirality component dollar dot dummy field function index minus number power product sum symbol vector wildcard
""".split())


cdef bint is_local_rule(rule, Environment environment) except -1:
    match = rule.match
    if match.selected or rule.if_match is not None or rule.if_no_match is not None:
        return False
    cdef tuple formula = <tuple>match.pattern.formula
    for factor in <tuple>formula[2] if formula[0] == "product" else (formula,):
        if (<tuple>factor)[0] != "function":
            return False
        code = environment.functions[<int>(<tuple>factor)[1]].code
        if code & NONCOMMUTING or code == DELTA or code == environment.polyfun:
            return False
    return True


cdef bint has_sum(tuple node) except -1:
    if node[0] not in ("product", "power", "minus"):
        return node[0] == "sum"
    for part in <tuple>node[2]:
        if has_sum(<tuple>part):
            return True
    return False


cdef list rules_of(action):
    if hasattr(action, "rules"):
        return list(action.rules)
    return [rule for statement in action.body for rule in rules_of(statement.action)]


cdef Locality locality_of(action, Environment environment) except? GLOBAL:
    name = type(action).__name__
    if name == "Identify":
        for rule in action.rules:
            if not is_local_rule(rule, environment):
                return GLOBAL
        return LOCAL
    if name != "Repeat" or not action.body:
        return GLOBAL
    for statement in action.body:
        if locality_of(statement.action, environment) == GLOBAL:
            return GLOBAL
    for rule in rules_of(action):
        if has_sum(<tuple>rule.replacement):
            return BRANCHING
    return LOCAL


cdef long weigh(node, Environment environment) except -2:
    """Its number of nodes, or -1 if it could reach the rest of the term."""
    cdef long total = 1, weight
    if node[0] not in PLAIN_KINDS or node[0] == "function" and not keeps_to_itself(node[1], environment):
        return -1
    for part in node[2]:
        weight = weigh(part, environment)
        if weight < 0:
            return -1
        total += weight
    return total


cdef bint keeps_to_itself(rank, Environment environment) except -1:
    cdef bint is_coefficient = environment.function_code(rank) == environment.polyfun
    cdef Evaluator evaluator = environment.evaluator(rank)
    return (evaluator is None or is_coefficient or evaluator.immediate and not evaluator.varies
            or type(evaluator).__name__ == "Inverse" or environment.function_declarations[rank].name in SELF_CONTAINED)


cdef long survey_row(list statements, set codes, Environment environment) except -2:
    cdef long total = 0, weight
    for statement in statements:
        total += 0 if hasattr(statement.action, "rules") else 20
        for rule in rules_of(statement.action):
            weight = weigh(rule.replacement, environment)
            if weight < 0:
                return -1
            total += 10 + weight
            formula = rule.match.pattern.formula
            for factor in formula.parts if formula.kind == "product" else (formula,):
                codes.add(environment.function_code(factor.value))
    return total


cdef class Condenser:
    cdef int condense(self, Term* term, Worker w) except -1 nogil:
        return 0

    cdef long generation(self) noexcept nogil:
        return 0
