"""The parts of an Environment that Python cannot see, as plain data; and combining workers' $-variables."""

from libc.string cimport memcpy

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.algebra.formulas cimport span_of
from formc.runtime.core.environment cimport Dollar, Environment
from formc.runtime.core.memory cimport reserve, word
from formc.runtime.core.numbers cimport Number, number_clear, number_to_python, small_number
from formc.runtime.core.terms cimport argument_number, is_number
from formc.runtime.core.worker cimport Worker, close_sum, close_term, open_sum, open_term, put_power


def switches(Environment environment not None):
    return (environment.sort_mode, environment.fixed_indices, environment.has_cycles, environment.has_power_limits,
            [environment.metric[index] for index in range(environment.metric_size)])


def set_switches(Environment environment not None, tuple state):
    environment.sort_mode, environment.fixed_indices, environment.has_cycles, environment.has_power_limits = state[:4]
    for index, value in enumerate(state[4]):
        environment.set_metric(index, value)


def loaded_functions(Environment environment not None):
    """The ranks that have an evaluator."""
    return tuple(environment.evaluators)


def dollar_versions(Environment environment not None):
    """By number, something that changes when the $-variable does."""
    return [(dollar.assignments, <size_t>dollar.words, dollar.factor_count, dollar.factors_length)
            for dollar in environment.dollars[:len(environment.dollar_declarations)]]


def assignments(Environment environment not None, word number):
    return environment.dollars[number].assignments


def dollar_state(Environment environment not None, word number):
    """Its value as `Environment.dollar` gives it, whether that is a field, and its factors."""
    cdef const Dollar* dollar = &environment.dollars[number]
    factors = (<char*>dollar.factors)[:dollar.factors_length * sizeof(word)] if dollar.factors_length else b""
    return environment.dollar(number), dollar.is_field, dollar.factor_count, factors


def set_dollar_state(Environment environment not None, word number, tuple state):
    cdef Dollar* dollar = &environment.dollars[number]
    cdef bytes factors = state[3]
    environment.set_dollar(number, state[0] or b"", state[1])
    dollar.defined, dollar.factor_count = state[0] is not None, state[2]
    dollar.factors_length = len(factors) // sizeof(word)
    reserve(&dollar.factors, &dollar.factors_capacity, dollar.factors_length + 1, sizeof(word))
    memcpy(dollar.factors, <const char*>factors, len(factors))


def weighted_sum(list summands, Worker w not None):
    """Of pairs of a small integer and one argument, as one argument."""
    cdef word* total = open_sum(w)
    cdef word* inner
    cdef Number weight
    for factor, value in summands:
        weight = small_number(factor)
        inner = open_term(w)
        put_power(w, span_of(value).start, 1)
        close_term(w, inner, &weight)
    close_sum(w, total)
    collapse_to_argument(total, w)
    value = (<char*>total)[:(w.top - total) * sizeof(word)]
    w.top = total
    return value


def as_ratio(bytes value not None):
    """The numerator and denominator of a value that is a number, else None."""
    if not value or not is_number(span_of(value).start):
        return None
    cdef Number number = argument_number(span_of(value).start)
    ratio = number_to_python(&number)
    number_clear(&number)
    return ratio
