"""The typed IR: named tuples, which the runtime reads as plain data without importing them.

`nodes` has formulas, patterns and declarations; `flow` has blocks and conditions, and `tables` the statements about
tables. Every other statement stands beside its resolver in `transpiler/statements/`. A statement's class names its
consumer in one of two unannotated attributes:

    runtime = "steps.flow"      executable: `formc.runtime.steps.flow` has a Step class of the same name
    directive = "expressions"   acts on the session: `formc.directives.expressions` handles it

Names are resolved to ranks: the order of declaration within their kind, built-ins first.
"""
