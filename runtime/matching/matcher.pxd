from libc.stdint cimport uint64_t

from formc.runtime.core.terms cimport Span, Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.matching.bindings cimport Bindings, Search
from formc.runtime.matching.patterns cimport Pattern
from formc.runtime.matching.subject cimport Subject

# How often a pattern is taken out of a term.
cdef enum Mode:
    ONCE
    ONLY  # once, with equal powers
    MULTI  # one match, as often as it fits
    MANY  # match after match


# A left-hand side with its options, ready to be tried: Matcher(match, chain).
cdef class Matcher:
    cdef readonly uint64_t needs  # a term whose mask lacks any of these bits cannot match
    cdef Pattern pattern
    cdef Mode mode
    cdef bint disorder
    cdef bint is_plain  # `plain_multiplicity` says it all
    cdef object match
    cdef list selected  # the Members of the select option
    cdef void** selected_sets
    cdef long selected_count

    # Where $-variables decide the pattern's shape, there is a Pattern for each of their values.
    cdef void** deciding  # Formulas
    cdef long deciding_count
    cdef list deciding_nodes, owned
    cdef dict patterns
    cdef Span decided  # the values that `pattern` is for
    cdef long searches  # how many searches are under way that outlast a `feed`

    # The number of matches, as `if (match(...))` sees it. This sets the $-variables of `x?$k`.
    cdef long count(self, const Term* term, Worker w) except -1 nogil

    # Whether there is a match. If so, its bindings stay on the scratch stack, below `top`.
    cdef int bind(self, const Term* term, const Span** bindings, Worker w) except -1 nogil

    # Take out all matches, leave Insertions of `source` for them, and return their number. Call `refresh` first.
    cdef long take(self, Subject* subject, void* source, bint retries, Worker w) except -1 nogil

    # The parts of a search, for those who make their own.
    cdef int refresh(self, Worker w) except -1 nogil  # make `pattern` that for the $-variables' present values
    cdef int start(self, Search* search, Subject* subject, Bindings* bindings, Worker w) except -1 nogil
    cdef int settle(self, Bindings* bindings, bint sets_dollars, Worker w) except -1 nogil  # after a match

    cdef int adopt(self, Pattern pattern) except -1
    cdef int respell(self, bytes values, Worker w) except -1
    cdef void** pointers_to(self, list objects) except NULL
    cdef bint leaves_selected(self, const Subject* subject) noexcept nogil
