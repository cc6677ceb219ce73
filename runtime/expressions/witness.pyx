"""The term that a statement had received when it failed. It is read as the error is made, before the stack unwinds."""

from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Term, factor_end, function_rank
from formc.runtime.core.worker cimport Worker, put_term_argument, put_words

from formc.runtime.printing.printer import printer_for

cdef enum:
    MOST_WORDS = 400
    MOST_CHARACTERS = 400


def term_at_work(Worker w not None):
    """Its text, cut short if it is long; None between terms."""
    if w.term == NULL:
        return None
    cdef Term term = w.term[0]
    cdef const word* factor = term.body
    cdef word* start = w.top
    cdef word polyfun = w.environment.polyfun
    omitted = set()
    while factor < term.end:
        if factor[0] == polyfun:  # it may be a handle, which means nothing in print
            omitted.add(f"*{w.environment.function_declarations[function_rank(polyfun)].name}(...)")
        elif w.top - start + factor[1] > MOST_WORDS:
            omitted.add("*...")
        else:
            put_words(w, factor, factor_end(factor))
        factor = factor_end(factor)
    term.body, term.end = start, w.top
    put_term_argument(w, &term)
    value = (<const char*>term.end)[:(w.top - term.end) * sizeof(word)]
    text = printer_for(w).dollar_text(value) + "".join(sorted(omitted, reverse=True))
    w.top = start
    return text if len(text) <= MOST_CHARACTERS else text[:MOST_CHARACTERS] + "..."
