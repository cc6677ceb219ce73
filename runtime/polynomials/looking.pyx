"""Which statements could tell a handle of the PolyRatFun from the function itself. It errs towards yes."""

# These see only the functions that they name, or no arguments that could hold a symbol.
cdef frozenset BLIND = frozenset("""
    Apply AssignDollar Break ChainIn ChainOut ChangeFlags Chisholm Contract Discard Do DropSymbols Exit FactDollar
    FromPolynomial Goto Identify If Inside Label Multiply Ratio Redefine Renumber Repeat SetExitFlag Shuffle Sum
    Switch Symmetrize TestUse ToTensor ToVector Trace4 Tracen While
""".split())
cdef frozenset BLOCKS = frozenset(("If", "Switch", "Repeat", "While", "Do"))
cdef frozenset ENVIRONMENTS = frozenset(("Argument", "Inside", "Term"))
cdef frozenset BODIES = frozenset(("body", "otherwise", "cases"))
cdef frozenset CURIOUS_CONDITIONS = frozenset(("coefficient", "occurs", "library"))
cdef frozenset CURIOUS_FUNCTIONS = frozenset(("term_", "coeff_", "num_", "den_", "match_"))
cdef long MOST_VERDICTS = 20_000


cdef class Watcher:
    """Watcher(rank, environment), with the rank of the PolyRatFun."""
    cdef readonly object rank
    cdef frozenset curious
    cdef object reveal
    cdef long reveals
    cdef dict verdicts  # by id: a statement that recurs shares its IR, which is held here so that the id stays its own

    def __init__(self, rank, environment):
        self.rank, self.verdicts = rank, {}
        declarations = environment.function_declarations
        self.curious = frozenset([known.rank for known in declarations if known and known.name in CURIOUS_FUNCTIONS])

    def guarded(self, body, reveal):
        """The statements, with the action `reveal` before each that could look; and whether there is any such."""
        self.reveal, self.reveals = reveal, 0
        return self.guard(body), self.reveals > 0

    cdef guard(self, body):
        cdef long before = self.reveals
        cdef list guarded = []
        cdef tuple reveals
        for statement in body:
            action = statement.action
            name = type(action).__name__
            reveals = (statement._replace(action=self.reveal, text=""),) if self.looks(action, name) else ()
            guarded += reveals
            self.reveals += len(reveals)
            guarded.append(self.guard_block(statement, name, reveals) if name in BLOCKS else statement)
        return tuple(guarded) if self.reveals > before else body

    cdef guard_block(self, statement, str name, tuple reveals):
        cdef long before = self.reveals
        action = statement.action
        if name == "If":
            parts = {"body": self.guard(action.body), "otherwise": self.guard(action.otherwise)}
        elif name == "Switch":
            parts = {"cases": tuple([case._replace(body=self.guard(case.body)) for case in action.cases])}
        else:  # a loop's condition is asked again after its body
            parts = {"body": (*self.guard(action.body), *reveals)}
        return statement._replace(action=action._replace(**parts)) if reveals or self.reveals > before else statement

    cdef bint looks(self, action, str name) except -1:
        """The statements in its blocks do not count."""
        if name == "If":
            return self.remembered(action.condition, name)
        return self.judge(action, name) if name in BLOCKS or name in ENVIRONMENTS else self.remembered(action, name)

    cdef bint remembered(self, subject, str name) except -1:
        cdef tuple known = self.verdicts.get(<size_t><void*>subject)
        if known is None:
            if len(self.verdicts) > MOST_VERDICTS:
                self.verdicts.clear()
            known = (self.sees(subject, False) if name == "If" else self.judge(subject, name), subject)
            self.verdicts[<size_t><void*>subject] = known
        return known[0]

    cdef bint judge(self, action, str name) except -1:
        cdef tuple fields = action._fields
        if "selections" in fields:
            if any([not chosen.functions or self.rank in chosen.functions for chosen in action.selections]):
                return True
        elif name == "Transform":
            if not action.functions or self.rank in action.functions:
                return True
        elif name not in BLIND:
            return True
        elif "function" in fields and getattr(action.function, "kind", None) == "dollar":
            return True
        return any([self.sees(value, False) for field, value in zip(fields, action) if field not in BODIES])

    cdef bint sees(self, value, bint in_pattern) except -1:
        if not isinstance(value, tuple):
            return False
        name = type(value).__name__
        if name == "Node":
            return self.node_sees(<tuple>value, in_pattern)
        if name == "Pattern":
            return self.node_sees(<tuple>value.formula, True) or any(map(self.may_match, value.wildcards))
        if name == "Match" and value.selected or name == "Condition" and value.kind in CURIOUS_CONDITIONS:
            return True
        for part in <tuple>value:
            if self.sees(part, in_pattern):
                return True
        return False

    cdef bint node_sees(self, tuple node, bint in_pattern) except -1:
        kind = node[0]
        cdef tuple parts = <tuple>node[2]
        if kind == "function":
            if node[1] in self.curious or (node[1] == self.rank and (in_pattern or not parts)):
                return True
            in_pattern = False  # handles are never inside arguments
        elif kind == "set":
            return self.sees(node[1].elements, in_pattern)
        elif in_pattern and (kind == "dollar" or kind == "dollar_factor" or kind == "element"):
            return True
        for part in parts:
            if self.node_sees(<tuple>part, in_pattern):
                return True
        return False

    def may_match(self, wildcard):
        return wildcard.kind == "function" and not any([
            not restriction.excluded and restriction.set.elements
            and all([node.kind == "function" and node.value != self.rank for node in restriction.set.elements])
            for restriction in wildcard.restrictions
        ])
