"""replace_ in a product of rational functions, factor by factor: the large ones seldom have the variable."""

from formc.runtime.core.blocks cimport Reader, advance, close_reader, open_argument
from formc.runtime.core.numbers cimport Number, number_clear, small_number
from formc.runtime.core.sorter cimport sorter_find
from formc.runtime.core.terms cimport INTEGER, SYMBOL, SYMBOLS, argument_end, contents, simple
from formc.runtime.core.worker cimport move_down, put, put_argument
from formc.runtime.polynomials.conversion cimport admit, new_powers
from formc.runtime.polynomials.fractions cimport Quotient, Value
from formc.runtime.polynomials.ledger cimport count_variables, note, read_handle, values_adopt, variables_of
from formc.runtime.polynomials.rings cimport Poly, Ring


cdef bint is_in_symbols(const word* argument) noexcept nogil:
    cdef Reader reader
    cdef bint fits = True
    open_argument(&reader, argument)
    while fits and advance(&reader):
        fits = reader.term.body == reader.term.end or reader.term.body[0] == SYMBOLS
    close_reader(&reader)
    return fits


cdef int has_replaced(Ring ring, Poly* polynomial, const word* values, Worker w) except -1 nogil:
    cdef word* mark = w.top
    cdef long* degrees = new_powers(ring, w)
    cdef long position
    ring.degrees(degrees, polynomial, w)
    w.top = mark
    for position in range(ring.count):
        if degrees[position] > 0 and values[0] != simple(SYMBOL, ring.rank(position)):
            return True
        values = argument_end(values)
    return False


cdef int is_touched(Ledger ledger, Quotient* quotient, const word* values, Worker w) except -1 nogil:
    cdef size_t place
    for place in range(quotient.count):
        if has_replaced(ledger.field.ring, &ledger.field.atoms[quotient.powers[place].atom].polynomial, values, w):
            return True
    return has_replaced(ledger.field.ring, &quotient.numerator, values, w)


cdef int substitute(Ledger ledger, word* key, word* id, Worker w) except -1 nogil:
    """The key, which ends at `top`, is a zero, the id and the values. Returns False for zero or a pole."""
    cdef word* function = w.top
    cdef long known = sorter_find(&ledger.spellings, key, function) if key[1] >= 0 else -1
    cdef Value value
    if known >= 0:
        id[0] = <word>known
        return True
    id[0] = key[1]
    if ledger.value(key[1]).quotient == NULL or not is_touched(ledger, ledger.value(key[1]).quotient, key + 2, w):
        return True
    ledger.put_function(ledger.value(key[1]), key + 2, w)
    if simple(INTEGER, 0) in (contents(function)[0], argument_end(contents(function))[0]):
        return False
    ledger.field.read(function, &value, w)
    w.top = function
    id[0] = <word>(note(ledger, key, function, value) if key[1] >= 0 else -1 - values_adopt(&ledger.inputs, value))
    return True


cdef int put_values(Ledger ledger, const word* handle, Worker w) except -1 nogil:
    """What stands for each variable. Returns whether that is all in symbols, which join the ring."""
    cdef const word* value = variables_of(handle)
    cdef long position
    for _ in range(count_variables(handle)):
        if not is_in_symbols(value):
            return False
        admit(ledger.field.ring, value, True)
        put_argument(w, value)
        value = argument_end(value)
    for position in range(count_variables(handle), ledger.field.ring.count):
        put(w, simple(SYMBOL, ledger.field.ring.rank(position)))
    return True


cdef int put_substituted_handle(Ledger ledger, const word* handle, Worker w) except -1 nogil:
    cdef word* start = w.top
    cdef word* pair = start
    cdef Number number = small_number(1)
    read_handle(handle, start, &number, w)
    cdef word* key = w.top
    put(w, 0)
    put(w, 0)
    cdef bint works = put_values(ledger, handle, w)
    while works and pair < key:
        key[1] = pair[0]
        works = substitute(ledger, key, pair, w)
        pair += 2
    cdef word* new = w.top
    if works:
        ledger.put_handle(&number, start, key, w)  # `read_handle` puts the pairs in order again
    number_clear(&number)
    move_down(w, start, new)
    return works
