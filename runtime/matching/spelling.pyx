"""From words back to nodes, and rewriting nodes: for patterns that $-variables and replace_ help to spell."""

from formc.runtime.algebra.formulas cimport span_of
from formc.runtime.core.blocks cimport Reader, advance, open_argument
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport number_to_python
from formc.runtime.core.terms cimport (
    DELTA, DOTS, FIRST_DUMMY, FIRST_INDEX, FIRST_VECTOR, GAMMA5, INDEX, LOOSE, SYMBOLS, argument_end, contents,
    factor_end, function_rank, is_function, is_vector, tag_of, value_of,
)

from formc.runtime.errors import StatementError


cdef tuple number_node(value):
    return ("number", value, ())


cdef tuple raised(tuple base, power):
    return base if power == 1 else ("power", None, (base, number_node(power)))


cdef tuple slot_node(word slot):
    if is_vector(slot):
        return ("vector", slot - FIRST_VECTOR, ())
    if slot < 0:
        return ("chirality", GAMMA5 + 5 - slot, ())
    if slot < FIRST_INDEX:
        return number_node(slot)
    return ("index", slot - FIRST_INDEX, ()) if slot < FIRST_DUMMY else ("dummy", slot - FIRST_DUMMY, ())


cdef list factor_nodes(const word* factor):
    cdef const word* entry = contents(factor)
    cdef list nodes = []
    while entry < factor_end(factor):
        if is_function(factor[0]):
            nodes.append(argument_node(entry))
            entry = argument_end(entry)
        elif factor[0] == SYMBOLS:
            nodes.append(raised(("symbol", entry[0], ()), entry[1]))
            entry += 2
        elif factor[0] == DOTS:
            nodes.append(raised(("dot", None, (slot_node(entry[0]), slot_node(entry[1]))), entry[2]))
            entry += 3
        elif factor[0] == LOOSE:
            nodes.append(slot_node(entry[0]))
            entry += 1
        else:
            nodes.append(("function", function_rank(DELTA), (slot_node(entry[0]), slot_node(entry[1]))))
            entry += 2
    return [("function", function_rank(factor[0]), tuple(nodes))] if is_function(factor[0]) else nodes


cdef tuple joined(str kind, list nodes, empty):
    return (kind, None, tuple(nodes)) if len(nodes) > 1 else nodes[0] if nodes else number_node(empty)


cdef tuple argument_node(const word* argument):
    cdef Reader reader
    cdef const word* factor
    cdef list terms = [], factors
    if tag_of(argument[0]) == INDEX:
        return slot_node(value_of(argument[0]))
    open_argument(&reader, argument)
    while advance(&reader):
        numerator, denominator = number_to_python(&reader.term.coefficient)
        factor, factors = reader.term.body, []
        negated = numerator == -1 and factor < reader.term.end
        if numerator != 1 and not negated:
            factors.append(number_node(numerator))
        if denominator != 1:
            factors.append(raised(number_node(denominator), -1))
        while factor < reader.term.end:
            factors += factor_nodes(factor)
            factor = factor_end(factor)
        term = joined("product", factors, 1)
        terms.append(("minus", None, (term,)) if negated else term)
    return joined("sum", terms, 0)


def spell(bytes value):
    """The node whose value is this argument."""
    if not value or argument_end(span_of(value).start) != span_of(value).end:
        raise StatementError("An argument field can only stand among the arguments of a function")
    return argument_node(span_of(value).start)


cdef tuple distributed(base, exponent):
    """If $a is x/y, then $a^n? is x^n?/y^n?."""
    if base[0] == "product":
        return ("product", None, tuple([distributed(factor, exponent) for factor in base[2]]))
    if base[0] == "power":
        return ("power", None, (distributed(base[2][0], exponent), base[2][1]))
    return ("power", None, (base, exponent))


def substitute(node, dict values):
    """Put nodes in place of others. A function's name is also replaced where it has arguments."""
    if node in values:
        return values[node]
    if not node[2]:
        return node
    if node[0] == "power" and node[2][0] in values and values[node[2][0]][0] in ("product", "power"):
        return distributed(values[node[2][0]], substitute(node[2][1], values))
    parts = tuple([substitute(part, values) for part in node[2]])
    if node[0] == "function" and ("function", node[1], ()) in values:
        return ("call", None, (values["function", node[1], ()], *parts))
    return (node[0], node[1], parts)


def substitute_in_sets(tuple wildcards, dict values):
    def rewritten(members):
        return members._replace(elements=tuple([substitute(node, values) for node in members.elements]))

    return tuple([
        wildcard._replace(restrictions=tuple([old._replace(set=rewritten(old.set)) for old in wildcard.restrictions]))
        for wildcard in wildcards
    ])


def apply_replacements(tuple factors, list replacements):
    """`f(p,q)*replace_(p,p?)` is the pattern `f(p?,q)`."""
    node = ("product", None, tuple([factor for factor in factors if factor not in replacements]))
    for replacement in replacements:
        if len(replacement[2]) % 2:
            raise StatementError("replace_ takes pairs of arguments")
        node = substitute(node, dict(zip(replacement[2][::2], replacement[2][1::2])))
    return node
