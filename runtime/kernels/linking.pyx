"""The table of parameters that makes a kernel one statement's own."""

from formc.runtime.algebra.formulas cimport span_of
from formc.runtime.core.environment cimport Environment, FunctionInfo
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport FIRST_VECTOR, TENSOR, Span
from formc.runtime.matching.sets cimport Members

from struct import pack

from formc.runtime.algebra.formulas import evaluate


cpdef bint is_inert(word rank, Environment environment) except -1:
    cdef word code = environment.function_code(rank)
    cdef const FunctionInfo* info = &environment.functions[rank]
    return info.evaluator == NULL and not info.restricted and not code & TENSOR


cdef tuple cells_of(str kind, value, chain):
    """The 64-bit cells of one parameter; see `transpiler/kernels/parameters.py` for the kinds."""
    cdef Environment environment = chain.environment
    cdef Span span
    if kind == "function":
        return (environment.function_code(value),)
    if kind == "vector":
        return (FIRST_VECTOR + <word>value,)
    if kind == "word":
        return (environment.simple_argument(value),)
    if kind == "label":
        return (<size_t><void*>chain.labels[value],)
    if kind == "special":
        return (int(not all([is_inert(rank, environment) for rank in value])),)
    if kind == "argument":
        owned = evaluate(value, chain.worker)
        span = span_of(owned)
        cells = (<size_t>span.start, <size_t>span.end)
    elif kind == "formula" or kind == "set":
        owned = chain.formula(*value) if kind == "formula" else Members(value, environment)
        cells = (<size_t><void*>owned,)
    else:
        return (value,)
    chain.kernel_data.append(owned)
    return cells


def parameter_table(parameters, chain):
    """Its first cell is the Watch's."""
    cells = [cell for parameter in parameters for cell in cells_of(parameter.kind, parameter.value, chain)]
    return bytearray(pack(f"q{len(cells)}q", 0, *cells))
