"""The text of terms.

`page` breaks tokens into lines, `numerals` and `spelling` make the tokens of numbers and terms, and `layout` arranges
those as an expression. `printer` is the face that Python uses, and `statements` has the step of `Print "..."`.
The term loops are C but hold the GIL, since they read names straight from the declarations.
"""
