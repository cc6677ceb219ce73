"""The grammar of formulas and patterns, for PLY. Only the build reads it (see `write_tables`).

A rule `p_x` has the action `x`: a method of `builder.Builder` or of `reader.Reader`, which gets the values of the
rule's symbols that are not PUNCTUATION. `keep` passes its one value on.
"""

from typing import Any

# In the order of `scanner.Token`. A run of signs is one PLUS or MINUS.
PUNCTUATION = (
    "PLUS", "MINUS", "TIMES", "DIVIDE", "POWER", "DOT", "COMMA", "QUESTION", "NOT",
    "LPAREN", "RPAREN", "LBRACKET", "RBRACKET", "LBRACE", "RBRACE",
)  # fmt: skip
tokens = (*PUNCTUATION, "NAME", "DOLLAR", "NUMBER", "DUMMY", "CHIRALITY", "COMPARISON")
start = "formula"


def p_keep(p: Any) -> None:
    """factors : power
    signed : power
           | PLUS power
    power : primary
    exponent : primary
             | PLUS primary
    primary : object
    object : head
    head : wildcard
    wildcard : marked
    argument : formula
    member : formula
    set : literal
    terms : terms PLUS
          | terms MINUS"""


# Sums and products grow to the right in one list, however long they are.


def p_close_sum(p: Any) -> None:
    """formula : terms"""


def p_first_term(p: Any) -> None:
    """terms : factors
    | PLUS factors"""


def p_first_term_negated(p: Any) -> None:
    """terms : MINUS factors"""


def p_add(p: Any) -> None:
    """terms : terms PLUS factors"""


def p_subtract(p: Any) -> None:
    """terms : terms MINUS factors"""


def p_multiply(p: Any) -> None:
    """factors : factors TIMES signed"""


def p_divide(p: Any) -> None:
    """factors : factors DIVIDE signed"""


def p_negate(p: Any) -> None:
    """signed : MINUS power
    exponent : MINUS primary"""


def p_power(p: Any) -> None:
    """power : primary POWER exponent"""


def p_group(p: Any) -> None:
    """primary : LPAREN formula RPAREN"""


def p_number(p: Any) -> None:
    """primary : NUMBER"""


def p_dummy(p: Any) -> None:
    """primary : DUMMY"""


def p_dot(p: Any) -> None:
    """primary : head DOT head"""


# Names, and what may follow them.


def p_name(p: Any) -> None:
    """head : NAME
    | DOLLAR"""


def p_set_node(p: Any) -> None:
    """head : literal"""


def p_subscript(p: Any) -> None:
    """head : NAME LBRACKET formula RBRACKET
    | DOLLAR LBRACKET formula RBRACKET"""


def p_element(p: Any) -> None:
    """head : literal LBRACKET formula RBRACKET"""


def p_call(p: Any) -> None:
    """object : head LPAREN arguments RPAREN"""


def p_start_list(p: Any) -> None:
    """arguments : argument
    members : member"""


def p_extend_list(p: Any) -> None:
    """arguments : arguments COMMA argument
    members : members COMMA member"""


def p_nothing(p: Any) -> None:
    """argument :
    member :"""


def p_chirality(p: Any) -> None:
    """argument : CHIRALITY"""


def p_generated_index(p: Any) -> None:
    """argument : QUESTION"""


# Wildcards: x?, x?set, x?!set, x?set[n], x?set?partner and ?a, each perhaps followed by a dollar.


def p_field(p: Any) -> None:
    """argument : QUESTION NAME
    | QUESTION NAME DOLLAR"""


def p_wildcard(p: Any) -> None:
    """marked : NAME QUESTION
    | NAME QUESTION restriction"""


def p_capture(p: Any) -> None:
    """wildcard : marked DOLLAR"""


def p_inside_set(p: Any) -> None:
    """restriction : set"""


def p_outside_set(p: Any) -> None:
    """restriction : NOT set"""


def p_numbered_in_set(p: Any) -> None:
    """restriction : set LBRACKET formula RBRACKET"""


def p_captured_in_set(p: Any) -> None:
    """restriction : set LBRACKET NAME DOLLAR RBRACKET"""


def p_partnered_set(p: Any) -> None:
    """restriction : set QUESTION set"""


# Sets: a name, {a,b,1} or {>0,<=5}.


def p_named_set(p: Any) -> None:
    """set : NAME"""


def p_literal_set(p: Any) -> None:
    """literal : LBRACE members RBRACE"""


def p_bound(p: Any) -> None:
    """member : COMPARISON formula"""


def p_error(p: Any) -> None:
    """PLY wants one; `parser` reports the errors."""
