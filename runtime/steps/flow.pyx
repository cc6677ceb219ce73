"""Steps that choose a way for a term: `if`, `switch`, and those that end it or act on the side."""

from formc.runtime.algebra.formulas cimport Formula, span_of
from formc.runtime.core.memory cimport fail
from formc.runtime.core.steps cimport BRANCH, CONSUMED, PASS, Step
from formc.runtime.core.terms cimport Span, Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.steps.conditions cimport Quantity, make_quantity

from struct import pack

from formc.runtime.errors import RunError


cdef class If(Step):
    """`branch` is the body, and `next` what runs otherwise."""
    cdef Quantity condition

    def prepare(self, action, chain):
        following = self.following
        if action.otherwise:
            self.lead_to(chain.link(action.otherwise, following))
        self.branch_to(chain.link(action.body, following))
        self.condition = make_quantity(action.condition, chain)
        self.needs = self.condition.needs

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        return BRANCH if self.condition.holds(term, w) else PASS


cdef struct Case:
    long value
    void* step


cdef class Switch(Step):
    cdef Formula selector
    cdef bytes packed
    cdef Span cases

    def prepare(self, action, chain):
        step = default = self.following
        cases = []
        chain.break_targets.append(step)
        for case in reversed(action.cases):
            step = chain.link(case.body, step)
            if case.value is None:
                default = step
            elif abs(case.value) < 1 << 31:
                cases.append(pack("lP", case.value, <size_t><void*>step))
        chain.break_targets.pop()
        self.lead_to(default)
        self.selector = chain.formula(("dollar", action.dollar, ()))
        self.packed = b"".join(cases)
        self.cases = span_of(self.packed)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef const Case* case = <const Case*>self.cases.start
        cdef long value
        if not self.selector.to_integer(NULL, &value, w):
            return fail("The $-variable of a switch must be an integer")
        while case < <const Case*>self.cases.end:
            if case.value == value:
                self.branch = case.step
                return BRANCH
            case += 1
        return PASS


cdef class Break(Step):
    def prepare(self, action, chain):
        self.lead_to(chain.break_targets[len(chain.break_targets) - 1])


cdef class Discard(Step):
    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        return CONSUMED


cdef class Exit(Step):
    def prepare(self, action, chain):
        chain.sees_coefficients = True

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        with gil:
            raise RunError(self.statement.action.message)


cdef class Redefine(Step):
    """The last one that a term reaches counts, so each remembers only whether it is the latest for its name."""
    cdef list rivals
    cdef bint is_latest

    def prepare(self, action, chain):
        chain.has_effects = True
        self.rivals = chain.redefinitions.setdefault(action.name, [])
        chain.observes_order |= any([rival.statement.action != action for rival in self.rivals])
        self.rivals.append(self)

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        if not self.is_latest:
            self.take_effect(w)
        return PASS

    cdef int take_effect(self, Worker w) except -1 with gil:
        for rival in self.rivals:
            (<Redefine>rival).is_latest = rival is self
        w.environment.redefined[self.statement.action.name] = self.statement.action.value
        return 0
