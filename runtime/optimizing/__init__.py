"""Code that evaluates a polynomial in few operations.

`horner` nests the polynomial for an order of its variables and shares equal parts, `search` chooses that order,
`sharing` finds further common pairs of operands, `lines` turns the graph into assignments, and `words` makes those
printable.
"""
