"""The Fill statement, of which a program may have millions."""

from formc.transpiler.reading cimport Reading
from formc.transpiler.records cimport record3, record4
from formc.transpiler.syntax.text cimport find_outside, integer, is_integer, name_end, split

from formc.transpiler.faults import PlacedError
from formc.transpiler.ir.tables import Element, Fill
from formc.transpiler.source import SourceError

cdef Py_UCS4 DOLLAR = "$", UNDERSCORE = "_"


cpdef object table_named(str name, Reading scope):
    """Its Variable."""
    variable = scope.find(name)
    if variable is None or variable.table is None:
        raise PlacedError(f"{name} should be a previously declared table", name)
    return variable


cpdef tuple element_named(str text, Reading scope):
    """The table's Variable and the indices, for `t(1,2)`."""
    cdef Py_ssize_t number, end = name_end(text, 0)
    end = end if end < len(text) and text[end] == "(" else len(text)
    table = table_named(text[:end], scope)
    shape = table.table
    cdef list fields = split(text[end + 1:len(text) - text.endswith(")")])
    for field in fields:
        if not is_integer(field):
            raise PlacedError("Table arguments in fill statement should be numbers", field)
    cdef tuple indices = tuple([integer(field) for field in fields]), bounds = shape.bounds
    if len(indices) != shape.dimensions:
        raise PlacedError(f"Incorrect number of table arguments in fill statement. Should be {shape.dimensions}", text)
    for number in range(len(bounds)):
        if not <long>(<tuple>bounds[number])[0] <= <long>indices[number] <= <long>(<tuple>bounds[number])[1]:
            raise PlacedError(f"Value {indices[number]} for argument {number + 1} of table out of bounds", text)
    return table, indices


def fill(str text, Reading scope):
    cdef Py_ssize_t sign = find_outside(text, "=")
    if sign < 0:
        raise SourceError("The statement needs an = sign")
    cdef str right = text[sign + 1:]
    table, indices = element_named(text[:sign], scope)
    shape = table.table
    cdef list formulas = split(right) or [""], elements = []
    if len(formulas) > 1 and shape.sparse:
        raise SourceError("In sparse tables one can fill only one element at a time")
    scope.reusable = False  # a Fill hardly ever recurs, and there may be very many
    pattern = shape.match and shape.match.pattern
    for formula in formulas:
        if elements:
            indices = following(indices, shape.bounds)
        if indices is None:
            scope.warn("The Fill statement has more elements than the table has room for")
            break
        elements.append(record3(Element, indices, scope.compact_formula(formula, pattern), formula))
    expressions = tuple([used.rank for used in scope.uses.values() if used]) if scope.uses else ()
    if expressions or DOLLAR in right:
        scope.warn("An expression or $-variable in a Fill statement is looked up only when the element is used")
    is_random = UNDERSCORE in right and ("random_" in right.lower() or "ranperm_" in right.lower())
    return record4(Fill, table.declaration.rank, tuple(elements), expressions, <bint>is_random)


cdef tuple following(tuple indices, tuple bounds):
    """The last index runs fastest."""
    cdef Py_ssize_t place
    for place in reversed(range(len(indices))):
        if indices[place] < bounds[place][1]:
            return (*indices[:place], indices[place] + 1, *[lowest for lowest, _ in bounds[place + 1:]])
    return None
