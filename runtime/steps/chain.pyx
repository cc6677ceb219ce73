"""Linking a module's statements into a chain of steps."""

from formc.runtime.algebra.formulas cimport Formula
from formc.runtime.core.environment cimport Environment
from formc.runtime.core.steps cimport Step
from formc.runtime.core.worker cimport Worker
from formc.runtime.steps.recurring cimport RecurringFormulas, recurring_formulas

from formc.runtime.algebra.dummies import Reserved
from formc.runtime.core.environment import runtime_class
from formc.runtime.errors import RunError, StatementError
from formc.runtime.matching.memos import memos_of
from formc.runtime.steps.values import ValueRows

cdef dict STEP_CLASSES = {}  # by the class of the action


cdef class Chain:
    """Owns a module's steps, and is what each one sees in its `prepare(action, chain)`."""

    cdef readonly Worker worker
    cdef readonly Environment environment
    cdef readonly list steps  # in reverse order of their statements
    cdef readonly list outermost  # the first of each statement outside loops and environments
    cdef readonly list kernel_data  # what the kernels' parameters point to
    cdef readonly list holding  # steps that hold terms back add themselves, to be flushed
    cdef readonly list errors  # StatementErrors
    cdef readonly list memos  # the steps that remember what rows of statements have made
    cdef readonly object reserved  # dummy indices
    cdef RecurringFormulas formulas
    cdef object row_finder
    cdef object __weakref__

    # Steps set these. Without them, terms may be generated in any order, by any worker, and combined early.
    cdef public bint observes_order  # prints, or draws random numbers
    cdef public bint sees_coefficients  # or otherwise tells one term from two that add up to it
    cdef public bint has_effects  # does something for a term even if that term cancels later
    cdef public bint needs_leader  # changes what only the session's own worker has
    cdef public set assigned  # $-variables

    # Where the step being prepared stands.
    cdef public long repeat_depth
    cdef public long enclosure  # how many loops and environments enclose it
    cdef public list break_targets
    cdef readonly dict labels
    cdef readonly dict redefinitions
    cdef readonly list when_linked

    def __init__(self, Worker worker not None):
        self.worker, self.environment = worker, worker.environment
        self.steps, self.outermost, self.kernel_data, self.holding, self.errors, self.memos = [], [], [], [], [], []
        self.formulas, self.row_finder = recurring_formulas(self.environment), memos_of(worker)
        self.reserved, self.assigned = Reserved(), set()
        self.break_targets, self.labels, self.redefinitions, self.when_linked = [], {}, {}, []

    cpdef Step link(self, body, Step following):
        """Make the steps of some statements, leading on to `following`, and return the first."""
        cdef list backwards = list(body)
        cdef Py_ssize_t start = 0, end
        cdef bint is_shared
        backwards.reverse()
        # Limits on powers and a PolyFun act between statements, on the whole term.
        if self.enclosure or self.environment.has_power_limits or self.environment.polyfun:
            return self.link_row(backwards, following)
        while start < len(backwards):
            is_shared, end = sees_only_functions(backwards[start].action), start + 1
            while end < len(backwards) and sees_only_functions(backwards[end].action) == is_shared:
                end += 1
            row, start = backwards[start:end], end
            following = self.link_shared(row, following) if is_shared else self.link_row(row, following)
        return following

    cdef Step link_row(self, list backwards, Step following):
        return self.row_finder.link(backwards, following, self, self.link_plainly)

    def link_plainly(self, backwards, following):
        values = ValueRows()
        for statement in backwards:
            following = values.add(statement, following, self)
            if not self.enclosure:
                self.outermost.append(following)
        return following

    cdef Step link_shared(self, list backwards, Step following):
        end = self.keep(runtime_class("steps.sharing", "Rejoin")(), following)
        cdef Step first = self.link_row(backwards, end), own = first
        while own.statement is None and own is not end:
            own = <Step>own.next
        share = self.keep(runtime_class("steps.sharing", "Share")(own, end), first)
        self.when_linked.append(lambda: share.allow(self.allows_holding))
        return share

    def enclose(self, body, Step end):
        """`link` for the body of a loop or an environment."""
        self.enclosure += 1
        first = self.link(body, end)
        self.enclosure -= 1
        return first

    def add(self, statement, Step following):
        cdef Step step
        action = statement.action
        try:
            step = self.make(action, following, statement)
        except RunError as error:
            self.errors.append(StatementError(error.message, error.location or statement.location))
            return following
        self.steps.append(step)
        operands = None if self.enclosure else batch_operands(action)
        if operands is not None:
            step = self.keep(runtime_class("steps.batches", "Batch")(step, *operands, self), step)
            self.holding.append(step)
        return step

    cpdef Step make(self, action, Step following, statement=None):
        kind = STEP_CLASSES.get(type(action)) or step_class(type(action))
        cdef Step step = kind.__new__(kind)
        step.statement, step.next = statement, <void*>following
        step.prepare(action, self)
        return step

    def assigns(self, dollar):
        self.assigned.add(dollar)

    @property
    def has_free_order(self):
        return not (self.observes_order or self.sees_coefficients or self.assigned)

    @property
    def allows_holding(self):
        """Whether a step may hold terms back and combine them; known once all are linked."""
        return self.has_free_order and not (self.has_effects or self.labels)

    cpdef Step keep(self, Step step, Step following=None):
        """Own a step that stands for no statement of its own."""
        if following is not None:
            step.next = <void*>following
        self.steps.append(step)
        return step

    def formula(self, node, long slots=0):
        cdef Formula formula = self.formulas.formula(node, slots, self.worker)
        self.observes_order |= formula.observes_order
        return formula


cdef object step_class(action_class):
    kind = runtime_class(action_class.runtime, action_class.__name__)
    if kind is None:
        raise StatementError(f"The statement {action_class.__name__} is not supported")
    STEP_CLASSES[action_class] = kind
    return kind


cdef bint sees_only_functions(action) except -1:
    """Whether it is an `id` that does the same whatever symbols and dot products a term has."""
    if type(action).__name__ != "Identify":
        return False
    for rule in action.rules:
        formula = rule.match.pattern.formula
        for factor in formula.parts if formula.kind == "product" else (formula,):
            if factor.kind != "function" or rule.match.selected:
                return False
    return True


cdef tuple batch_operands(action):
    """For `id x = sum` and `Multiply sum`: the sum, and the symbol's rank or -1."""
    kind = type(action).__name__
    if kind == "Multiply":
        node, symbol = action.factor, -1
    elif kind == "Identify" and len(action.rules) == 1:
        rule = action.rules[0]
        if rule.match.pattern.formula.kind != "symbol" or rule.match.options or rule.if_match or rule.if_no_match:
            return None
        node, symbol = rule.replacement, rule.match.pattern.formula.value
    else:
        return None
    return (node, symbol) if any([part.kind in ("sum", "expression") for part in (node, *node.parts)]) else None
