# The one calling convention of generic steps and kernels, and that of built-in functions.

from libc.stdint cimport uint64_t

from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker, check_limits

# What a step did with a term.
cdef enum:
    CONSUMED = 0  # it has fed whatever became of the term onward itself
    PASS = 1  # the same term goes on to `next`
    BRANCH = 2  # the same term goes on to `branch`
    DECLINED = 3  # a kernel leaves the term to the generic step

ctypedef int (*Kernel)(void* step, Term* term, Worker w) except -1 nogil


# A statement at work. A subclass has `def prepare(self, action, chain)`, which reads the IR once `next` is
# set (see `steps/chain.py`), and overrides `apply`.
#
# Loops re-enter a step while it is feeding, so what must outlive a `feed` belongs on the scratch stack.
# Each worker has its own steps.
cdef class Step:
    cdef void* next  # Steps, which the chain owns
    cdef void* branch
    cdef public uint64_t needs  # a term whose mask lacks any of these bits passes untouched
    cdef Kernel kernel
    cdef const word* parameters  # the kernel's
    cdef public object statement  # the IR's Statement

    # It may set `term.changed`, and must leave the rest of the term alone.
    cdef int apply(self, Term* term, Worker w) except -1 nogil

    # Called at the end of an expression, in order: feed onward whatever was held back.
    cdef int flush(self, Worker w) except -1 nogil


# Send a normal term from `step` to the end of the module.
cdef inline int feed(void* step, Term* term, Worker w) except -1 nogil:
    cdef int outcome
    cdef const Term* outer = w.term
    check_limits(w)
    while True:
        while (<Step>step).needs & ~term.mask:
            step = (<Step>step).next
        w.step = step
        w.term = term
        outcome = DECLINED if (<Step>step).kernel == NULL else (<Step>step).kernel(step, term, w)
        if outcome == DECLINED:
            outcome = (<Step>step).apply(term, w)
        if outcome == CONSUMED:
            w.term = outer
            return 0
        step = (<Step>step).next if outcome == PASS else (<Step>step).branch


# The step that adds terms to the worker's latest borrowed sorter. It has no state, so all share it.
cdef void* gather() noexcept nogil


# What an evaluator did with a function.
cdef enum:
    STAYS = 0
    REPLACES_FUNCTION = 1
    REPLACES_BODY = 2  # the coefficient stays
    REPLACES_TERM = 3


# Gives a function its value: a built-in, a table, a PolyFun. It is made with the Environment, and asked
# about each occurrence in each term that has just been normalised, also inside arguments. One that needs the
# names among its arguments, not their values, defines `rewrite(node, worker)`: the Node to compile instead.
cdef class Evaluator:
    # True if only the arguments count and `replacement` is left alone. It is then also asked as soon as
    # the function is written, with a NULL term.
    cdef public bint immediate
    # True if equal arguments may give different values, as with random_, term_ or a table.
    cdef public bint varies
    cdef public bint observes_order

    # Append raw factors; no factors means 1. They start at `replacement[0]`, which is `w.top` on entry.
    # Move it up to keep data below them, such as bindings: that lives as long as the terms do.
    cdef int evaluate(self, const word* function, const Term* term, word** replacement, Worker w) except -1 nogil
