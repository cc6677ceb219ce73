"""Matching symbols, dot products and the other entries that follow a term's functions."""

from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport (
    COMPONENTS, DELTAS, DOTS, LOOSE, SYMBOL, SYMBOLS, contents, factor_end, find_factor, is_vector, read_integer,
    simple, slot_argument,
)
from formc.runtime.core.worker cimport close_factor, open_factor, put_words
from formc.runtime.matching.bindings cimport (
    ABANDONED, CELL, FAILED, MATCHED, Bindings, bind, bind_simple, is_bound, spell_integer, take_cell, unbind,
)
from formc.runtime.matching.patterns cimport ANY_INDEX, Entry
from formc.runtime.matching.subject cimport Piece

cdef long UNLIMITED = 1L << 40


cdef inline bint is_named(const Entry* entry) noexcept nogil:
    return entry.slots[0] < 0 and entry.slots[1] < 0


cdef inline bint fits_name(Bindings* bindings, const Entry* entry, int side, word name) noexcept nogil:
    cdef int slot = entry.slots[side]
    if slot < 0:
        return entry.names[side] == name
    if entry.code == SYMBOLS:
        return bind_simple(bindings, slot, simple(SYMBOL, name))
    if bindings.wildcards[slot].kind == ANY_INDEX and is_vector(name):
        return False
    return bind_simple(bindings, slot, slot_argument(name))


cdef bint fits_names(Bindings* bindings, const Entry* entry, const Piece* piece) noexcept nogil:
    cdef int mark = bindings.bound
    if entry.code == SYMBOLS or entry.code == LOOSE:
        return fits_name(bindings, entry, 0, piece.names[0])
    if fits_name(bindings, entry, 0, piece.names[0]) and fits_name(bindings, entry, 1, piece.names[1]):
        return True
    unbind(bindings, mark)
    return (entry.code != COMPONENTS and fits_name(bindings, entry, 0, piece.names[1])
            and fits_name(bindings, entry, 1, piece.names[0]))


cdef inline bint fits_power(Search* search, const Entry* entry, word power) noexcept nogil:
    cdef Bindings* bindings = search.bindings
    cdef int slot = entry.power_slot
    cdef long wanted
    if slot < 0:
        if search.exact:
            return power == entry.power
        return power >= entry.power if entry.power > 0 else power <= entry.power
    if not is_bound(bindings, slot):
        spell_integer(bindings.cells + slot * CELL, power * entry.power)
        return bind(bindings, slot, bindings.cells + slot * CELL)
    return read_integer(bindings.values[slot].start, &wanted) and (not search.exact or wanted == power * entry.power)


cdef inline bint is_claimed(const Search* search, long count, const Piece* piece) noexcept nogil:
    cdef long number
    for number in range(count):
        if search.pieces[number] == piece:
            return True
    return False


cdef bint looks_past(const Search* search, const Entry* entry, const Piece* piece) noexcept nogil:
    """For d_(mu,nu?), FORM passes only a d_ that has mu, or that an earlier d_ of the pattern would pass."""
    cdef const Entry* other = search.product.entries
    cdef Piece** found = search.pieces
    while other <= entry:
        if other.code == DELTAS and (
                other.names[0] in (piece.names[0], piece.names[1]) if other.looks_once else piece < found[0]):
            return True
        other += 1
        found += 1
    return False


cdef Piece* first_fit(Search* search, const Entry* entry) noexcept nogil:
    cdef Piece* piece = search.subject.pieces
    cdef int mark = search.bindings.bound
    cdef bint named
    while piece < search.subject.pieces_end:
        if piece.code == entry.code and piece.power and not is_claimed(search, entry - search.product.entries, piece):
            named = fits_names(search.bindings, entry, piece)
            if named and fits_power(search, entry, piece.power):
                return piece
            unbind(search.bindings, mark)
            if entry.looks_once and (named if entry.code == SYMBOLS else entry.names[0] == piece.names[0]
                                     if entry.code != DELTAS else not looks_past(search, entry, piece)):
                break
        piece += 1
    return NULL


cdef inline Piece* find_named(const Search* search, const Entry* entry) noexcept nogil:
    cdef Piece* piece = search.subject.pieces
    while piece < search.subject.pieces_end:
        if piece.names[0] == entry.names[0] and piece.names[1] == entry.names[1] and piece.code == entry.code:
            return piece if piece.power else NULL
        piece += 1
    return NULL


cdef void lower_powers(Search* search) noexcept nogil:
    """A wildcard power that had its value before takes no more than the term has: f(2)*x matches f(n?)*x^n?."""
    cdef const Entry* entry = search.product.entries
    cdef Piece** piece = search.pieces
    cdef long wanted, present
    while entry < search.product.entries_end:
        if entry.power_slot >= 0:
            read_integer(search.bindings.values[entry.power_slot].start, &wanted)
            present = 0 if piece[0] == NULL else piece[0].power * entry.power
            if present < wanted if wanted > 0 else present > wanted and wanted < 0:
                spell_integer(search.bindings.cells + entry.power_slot * CELL, present if present * wanted > 0 else 0)
                take_cell(search.bindings, entry.power_slot)
        entry += 1
        piece += 1


cdef int match_entries(Search* search) noexcept nogil:
    cdef const Entry* entry = search.product.entries
    cdef Piece** piece = search.pieces
    cdef int mark = search.bindings.bound
    cdef bint fits, shares_powers = False
    while entry < search.product.entries_end:
        shares_powers |= entry.power_slot >= 0 and is_bound(search.bindings, entry.power_slot)
        if entry.code <= DOTS and is_named(entry):
            piece[0] = find_named(search, entry)
            fits = fits_power(search, entry, 0 if piece[0] == NULL else piece[0].power)
        else:
            piece[0] = first_fit(search, entry)
            fits = piece[0] != NULL
        if not fits:
            unbind(search.bindings, mark)
            return FAILED if search.retries and entry.code <= DOTS else ABANDONED
        entry += 1
        piece += 1
    if shares_powers:
        lower_powers(search)
    return MATCHED


cdef long multiplicity(const Search* search) noexcept nogil:
    cdef long number, times = UNLIMITED
    for number in range(search.product.entries_end - search.product.entries):
        times = min(times, search.pieces[number].power // search.product.entries[number].power)
    return times


cdef bint take_entries(const Search* search, long times) noexcept nogil:
    cdef const Entry* entry
    cdef long number, power
    cdef bint any_taken = False
    for number in range(search.product.entries_end - search.product.entries):
        entry, power = &search.product.entries[number], 1
        if entry.power_slot >= 0:
            read_integer(search.bindings.values[entry.power_slot].start, &power)
        if power:
            search.pieces[number].power -= power * entry.power * times
            any_taken = True
    return any_taken


cdef long plain_multiplicity(const Product* product, const Term* term) noexcept nogil:
    cdef const Entry* entry = product.entries
    cdef const word* factor = term.body
    cdef const word* found
    cdef const word* stop
    cdef long times = UNLIMITED, power
    while entry < product.entries_end:
        factor = find_factor(factor, term.end, entry.code)
        if factor == NULL:
            return 0
        found, stop = contents(factor), factor_end(factor)
        if entry.code == SYMBOLS:
            while found < stop and found[0] != entry.names[0]:
                found += 2
        else:
            while found < stop and (found[0] != entry.names[0] or found[1] != entry.names[1]):
                found += 3
        if found == stop:
            return 0
        power = found[1] if entry.code == SYMBOLS else found[2]
        times = min(times, power if entry.power == 1 else power // entry.power)
        if times <= 0:
            return 0
        entry += 1
    return times


cdef void put_quotient(const Product* product, const Term* term, long times, Worker w) noexcept nogil:
    cdef const Entry* entry = product.entries
    cdef const word* factor = find_factor(term.body, term.end, entry.code)
    cdef const word* found
    cdef word* written
    cdef word power
    cdef int names
    put_words(w, term.body, factor)
    while factor < term.end:
        written, found, names = open_factor(w, factor[0]), contents(factor), 1 if factor[0] == SYMBOLS else 2
        while found < factor_end(factor):
            power = found[names]
            if (entry < product.entries_end and entry.code == factor[0] and found[0] == entry.names[0]
                    and (names == 1 or found[1] == entry.names[1])):
                power -= entry.power * times
                entry += 1
            if power:
                w.top[0], w.top[1] = found[0], found[1]
                w.top[names] = power
                w.top += names + 1
            found += names + 1
        close_factor(w, written)
        if w.top == written + 2:
            w.top = written
        factor = found
