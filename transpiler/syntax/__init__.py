"""Reading statements.

- `text` takes a statement apart at its outermost commas and parentheses, and `items` sorts the pieces by shape.
- `grammar` is the grammar of formulas and patterns; `write_tables` has PLY turn it into `tables` during the build.
- `scanner` and `parser` run those tables. A rule's action is in `builder` if long formulas are full of it,
  and otherwise in `reader`. Actions resolve names as they go, so no tree is built but the IR.
- `coding` takes over for the plain terms of a long sum, and turns them into bytes.
"""
