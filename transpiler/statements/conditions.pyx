"""The conditions of `if`, `elseif` and `while`.

All operators have one precedence and group to the left: `a > 0 && b == 0` is `((a > 0) && b) == 0`.
"""

from formc.transpiler.nesting cimport SHALLOW
from formc.transpiler.reading cimport Reading
from formc.transpiler.records cimport kind_of, parts_of, record3, record4
from formc.transpiler.syntax.text cimport closing, find_outside, integer, integer_end, is_name, name_end, split

from formc.transpiler.faults import PlacedError
from formc.transpiler.ir.flow import Condition, Weight
from formc.transpiler.ir.nodes import Node
from formc.transpiler.source import SourceError
from formc.transpiler.statements.keywords import CONDITION_AREAS, find_resolver
from formc.transpiler.statements.matching import match
from formc.transpiler.syntax.text import split_items

cdef dict OPERATORS = {text: text for text in ("==", "!=", "<=", ">=", "&&", "||", "<", ">")} | {"=": "=="}

ZERO = Condition("value", Node("number", 0))


cdef inline object leaf(str kind, value):
    return record3(Condition, kind, value, ())


cdef class ConditionReader:
    cdef Reading scope
    cdef str text
    cdef Py_ssize_t at
    cdef long operators

    cdef object read(self, Py_ssize_t end):
        """Operands and operators from `at` up to `end`."""
        result = self.operand(end)
        while self.at < end:
            operator = self.operator()
            right = self.operand(end)
            right = right if operator in ("==", "!=") else plain(right)
            result = record3(Condition, operator, None, (plain(result), right))
        return plain(result)

    cdef str operator(self):
        cdef str written = self.text[self.at:self.at + 2]
        written = written if written in OPERATORS else written[:1]
        if written not in OPERATORS:
            raise self.fault(f"Illegal sequence in a condition: {self.text[self.at:]}", self.at + 1)
        self.at += len(written)
        self.operators += 1
        if self.operators > SHALLOW:
            self.scope.headroom.allow(self.operators, "Conditions")
        return OPERATORS[written]

    cdef object operand(self, Py_ssize_t limit):
        cdef str text = self.text
        cdef Py_ssize_t start = self.at, end
        if start < limit and text[start] == "(":
            end = closing(text, start)
            self.at += 1
            inner = self.read(end)
            self.at = end + 1
            return inner if parts_of(inner) else record3(Condition, "!=", None, (inner, ZERO))  # (5) is 1
        end = integer_end(text, start)
        if end > start:
            if text[end:end + 1] == "/" and text[end + 1:end + 2].isdigit():
                end = integer_end(text, end + 1)
            self.at = end
            return leaf("value", self.scope.formula(text[start:end]))
        if start < limit and text[start] == "$":
            end = name_end(text, start + 1)
            self.at = closing(text, end) + 1 if text[end:end + 1] == "[" else end
            return leaf("value", self.scope.value(text[start:self.at]))
        return self.word(name_end(text, start))

    cdef object word(self, Py_ssize_t end):
        cdef str written = self.text[self.at:end], word = written.lower()
        if len(word) > 2 and "coefficient".startswith(word):
            self.at = end
            return leaf("coefficient", None)
        if not word:
            raise self.fault(f"Illegal sequence in a condition: ({self.text})", self.at + 1)
        if word not in WORDS and word not in CONDITION_AREAS or self.text[end:end + 1] != "(":
            known = (*WORDS, *CONDITION_AREAS, "coefficient")
            raise self.fault(f"Unrecognized word in a condition: {written}", end, known)
        self.at = closing(self.text, end) + 1
        inside = self.text[end + 1:self.at - 1]
        if word in CONDITION_AREAS:
            return leaf("library", find_resolver(CONDITION_AREAS[word], word, "CONDITIONS")(inside, self.scope))
        return leaf(word, WORDS[word](inside, self.scope))

    cdef object fault(self, str message, Py_ssize_t end, known=()):
        return PlacedError(message, self.text, (self.at, end), known)


def condition(str text, scope):
    """`text` is what stands between the outer parentheses."""
    cdef ConditionReader reader = ConditionReader.__new__(ConditionReader)
    reader.scope, reader.text = scope, text
    return reader.read(len(text))


cdef object plain(operand):
    """Anywhere but to the right of == or !=, multipleof(n) is just n."""
    return leaf("value", Node("number", operand.value)) if kind_of(operand) == "multipleof" else operand


def weights(str text, scope):
    """x,1,p.q,2,p+vd,1,p+?functions,1"""
    cdef list pieces = split(text)
    cdef Py_ssize_t at
    if not pieces or len(pieces) % 2:
        raise PlacedError("count takes pairs of a variable and its weight", text)
    return tuple([weight_of(pieces[at], integer(pieces[at + 1]), scope) for at in range(0, len(pieces), 2)])


cdef object weight_of(str text, weight, Reading scope):
    cdef Py_ssize_t plus = find_outside(text, "+")
    target = scope.formula(text if plus < 0 else text[:plus])
    kind = kind_of(target)
    if kind not in ("symbol", "vector", "function", "dot") or kind == "function" and parts_of(target):
        raise PlacedError(f"{text} is not a symbol, function, vector or dotproduct", text)
    if plus < 0:
        return record4(Weight, target, weight, "vdf", ())
    letters, _, functions = text[plus + 1:].partition("?")
    if kind != "vector" or letters.lower().strip("vdf+"):
        raise PlacedError(f"Illegal option in count: {text}", text)
    places = "".join([letter for letter in "vdf" if letter in letters.lower()])
    return Weight(target, weight, places, scope.functions(functions))


def expressions(str text, scope):
    """A name that is not declared is allowed, and no term belongs to it."""
    names = [name for name in split_items(text) if not is_name(name) or scope.find(name)]
    return tuple([scope.demand(name, "expression").rank for name in names])


def occurs(str text, scope):
    targets = tuple(map(scope.formula, split_items(text)))
    for target in targets:
        if target.kind != "dot" and (target.kind not in ("symbol", "vector", "index", "function") or target.parts):
            raise PlacedError(f"Illegal variable in occurs({text})", text)
    return targets


def positive_integer(str text, scope):
    if integer(text) < 1:
        raise SourceError(f"Expected a positive integer instead of {text}")
    return integer(text)


def flag(str text, scope):
    if not 1 <= integer(text) <= 32:
        raise PlacedError(f"Flag number {text} is outside the range 1-32", text)
    return integer(text)


cdef dict WORDS = {
    "count": weights, "match": match, "expression": expressions, "occurs": occurs, "flag": flag,
    "multipleof": positive_integer,
}
