# A name in a statement, which a $-variable may stand for.

from formc.runtime.core.environment cimport Environment
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport COMPOSITE, Span
from formc.runtime.core.worker cimport Worker

cdef struct Operand:
    word argument  # a simple one; 0 for a $-variable
    word dollar


cdef inline Operand operand_of(node, Environment environment) except *:
    if node.kind == "dollar":
        return Operand(0, node.value)
    return Operand(environment.simple_argument(node), 0)


# The simple argument that it stands for now. It is 0 if the $-variable holds anything else.
cdef inline word read_operand(const Operand* operand, Worker w) except? -1 nogil:
    cdef Span value
    if operand.argument != 0:
        return operand.argument
    w.environment.read_dollar(operand.dollar, &value)
    return value.start[0] if value.end - value.start == 1 else <word>COMPOSITE
