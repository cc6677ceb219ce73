"""The preprocessor's limits. Each lies well above real use, and turns a slip into an error instead of a full memory."""

MAX_DEPTH = 100_000  # of procedures, files and variables that are being read
MAX_INCLUDE_DEPTH = 1000
MAX_NESTING = 500  # of `...' in names, values and macros, and of parentheses in {} and #if
MAX_RANGE = 10_000_000  # steps of one ... operator
MAX_LENGTH = (
    250_000_000  # of an instruction after substitution, and so of a variable; of a text with its ... written out
)
