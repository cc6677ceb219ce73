"""The part of `scope.Scope` that nearly every statement needs; `reading.pyi` describes it."""

from formc.transpiler.syntax.builder cimport Builder, new_builder
from formc.transpiler.syntax.coding cimport Coder
from formc.transpiler.syntax.parser cimport parse

cdef enum:
    LONGEST_NAME = 100  # it is not worth hashing a longer text to see whether it is just a name


cdef class Reading:
    def __init__(self, names):
        self.names, self.uses, self.reusable = names, {}, True
        self.variables, self.leaves, self.tensors = names.variables, names.leaves, names.tensors

    cpdef object formula(self, str text, object pattern=None, bint in_assignment=False):
        node = self.leaves.get(text) if pattern is None and len(text) < LONGEST_NAME else None
        if node is not None:
            return node
        cdef Builder builder = new_builder(self, self.leaves, self.tensors, pattern)
        node = parse(text or "0", builder)
        return node if builder.reader is None else builder.reader.finish_value(node, in_assignment)

    cpdef object compact_formula(self, str text, object pattern):
        cdef Coder coder = Coder.__new__(Coder, text, new_builder(self, self.leaves, self.tensors, pattern))
        return coder.whole() or self.formula(text, pattern)

    def parse(self, str text, reader):
        cdef Builder builder = new_builder(self, self.leaves, self.tensors, None)
        builder.reader, builder.codes_sums = reader, False
        return parse(text, builder)

    cpdef object find(self, str name):
        variable = self.variables.get(name.lower() if name.endswith("_") else name)
        if variable is None or (<tuple>variable)[1] == "expression":
            self.uses[name] = variable
        return variable
