"""Keeping the formulas of statements that recur from module to module, since building one costs more than most uses.

The compiler gives a recurring statement the same IR again, so a node is known by its identity.
"""

cdef enum:
    MOST_REMEMBERED = 50_000


cdef class RecurringFormulas:
    cpdef Formula formula(self, node, long slots, Worker worker):
        key = <size_t><void*>node ^ <size_t>slots << 48
        cdef tuple known = self.known.get(key)
        if known:
            return <Formula>known[1]
        cdef Formula formula = Formula.__new__(Formula, node, worker, slots)
        if len(self.known) > MOST_REMEMBERED:
            self.known.clear()
        self.known[key] = (node, formula) if known is not None and formula.is_lasting else ()
        return formula


cpdef RecurringFormulas recurring_formulas(Environment environment):
    state = (
        environment.revision,
        environment.sort_mode,
        environment.has_dummies,
        environment.shared.get("adder"),  # it changes with the PolyFun and the Modulus
        environment.polyfun,
    )
    cdef RecurringFormulas formulas = environment.shared.get("formulas")
    if formulas is None or formulas.state != state:
        formulas = environment.shared["formulas"] = RecurringFormulas()
        formulas.state, formulas.known = state, {}
    return formulas
