"""Taking a term apart for matching, and putting together what is left."""

from formc.runtime.core.terms cimport (
    COMPOSITE, DOTS, FUNCTION, GAMMA, LOOSE, MINUS_VECTOR, SYMBOL, SYMBOLS, VECTOR, argument_end, contents, inner_body,
    inner_body_end, inner_end, simple, slot_argument, tag_of, value_of,
)
from formc.runtime.core.worker cimport close_factor, open_factor, put, put_words
from formc.runtime.matching.sets cimport Members


cdef inline long matrices_in(const word* function) noexcept nogil:
    return function[1] - 3 if function[0] == GAMMA and function[1] > 4 else 1


cdef int split_strings(Subject* subject, Worker w) except -1 nogil:
    """Make each matrix of a gamma string a function of its own."""
    cdef const Occurrence* old = subject.functions
    cdef long count = 0, number
    while old < subject.functions_end:
        count += matrices_in(old.function)
        old += 1
    if count == subject.functions_end - subject.functions:
        return 0
    cdef Occurrence* occurrence = <Occurrence*>allocate(w, count * sizeof(Occurrence))
    old, subject.functions = subject.functions, occurrence
    while old < subject.functions_end:
        count = matrices_in(old.function)
        for number in range(count):
            occurrence[0] = old[0]
            if count > 1:
                occurrence.function = open_factor(w, GAMMA)
                put(w, old.function[2])
                put(w, old.function[3 + number])
                close_factor(w, <word*>occurrence.function)
            occurrence += 1
        old += 1
    subject.functions_end = occurrence
    return 0


cdef inline const word* read_piece(Piece* piece, word code, const word* entry) noexcept nogil:
    """Returns where the next entry starts."""
    piece.code, piece.names[0] = code, entry[0]
    if code == SYMBOLS:
        piece.names[1], piece.power = 0, entry[1]
        return entry + 2
    if code == LOOSE:
        piece.names[1], piece.power = 0, 1
        return entry + 1
    piece.names[1], piece.power = entry[1], entry[2] if code == DOTS else 1
    return entry + (3 if code == DOTS else 2)


cdef int list_pieces(Subject* subject, Worker w) except -1 nogil:
    cdef Piece* piece = <Piece*>allocate(w, (subject.end - subject.tail) * sizeof(Piece))
    cdef const word* factor = subject.tail
    cdef const word* entry
    subject.pieces = piece
    while factor < subject.end:
        entry = contents(factor)
        while entry < factor_end(factor):
            entry = read_piece(piece, factor[0], entry)
            piece += 1
        factor = entry
    subject.pieces_end = piece
    w.top = <word*>piece
    return 0


cdef void put_tail(const Subject* subject, Worker w) noexcept nogil:
    cdef const Piece* piece = subject.pieces
    cdef word* factor = NULL
    if piece == NULL:
        put_words(w, subject.tail, subject.end)
    while piece < subject.pieces_end:
        if piece.power:
            if factor == NULL or factor[0] != piece.code:
                factor = open_factor(w, piece.code)
            put(w, piece.names[0])
            if piece.code != SYMBOLS and piece.code != LOOSE:
                put(w, piece.names[1])
            if piece.code <= DOTS:
                put(w, piece.power)
            close_factor(w, factor)
        piece += 1


cdef inline bint is_member(word argument, void* members) noexcept nogil:
    return (<Members>members).position(&argument) != 0


cdef bint piece_mentions(const Piece* piece, void* members) noexcept nogil:
    if piece.code == SYMBOLS:
        return is_member(simple(SYMBOL, piece.names[0]), members)
    return (is_member(slot_argument(piece.names[0]), members)
            or piece.code != LOOSE and is_member(slot_argument(piece.names[1]), members))


cdef bint argument_mentions(const word* argument, void* members) noexcept nogil:
    cdef const word* term = argument + 1
    if tag_of(argument[0]) == MINUS_VECTOR:
        return is_member(simple(VECTOR, value_of(argument[0])), members)
    if tag_of(argument[0]) != COMPOSITE:
        return is_member(argument[0], members)
    while term < argument_end(argument):
        if factors_mention(inner_body(term), inner_body_end(term), members):
            return True
        term = inner_end(term)
    return False


cdef bint factors_mention(const word* factor, const word* end, void* members) noexcept nogil:
    cdef const word* entry
    cdef Piece piece
    while factor < end:
        if is_function(factor[0]) and is_member(simple(FUNCTION, factor[0]), members):
            return True
        entry = contents(factor)
        while entry < factor_end(factor):
            if is_function(factor[0]):
                if argument_mentions(entry, members):
                    return True
                entry = argument_end(entry)
            else:
                entry = read_piece(&piece, factor[0], entry)
                if piece_mentions(&piece, members):
                    return True
        factor = entry
    return False


cdef bint mentions(const Subject* subject, void* members) noexcept nogil:
    cdef const Occurrence* occurrence = subject.functions
    cdef const Piece* piece = subject.pieces
    while occurrence < subject.functions_end:
        if not occurrence.taken and factors_mention(occurrence.function, factor_end(occurrence.function), members):
            return True
        occurrence += 1
    while piece < subject.pieces_end:
        if piece.power and piece_mentions(piece, members):
            return True
        piece += 1
    return subject.pieces == NULL and factors_mention(subject.tail, subject.end, members)
