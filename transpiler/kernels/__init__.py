"""From statements to the Cython of their kernels.

`lowering` finds the statements that can have one, and decides all of its code as plans: `matchers` for
patterns, `builders` for right-hand sides, `conditions` for tests. What varies between statements of one
shape goes into a table of `parameters`. `emitting` then has the templates spell the plans out.
"""
