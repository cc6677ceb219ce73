"""Preprocessor variables. A new definition hides an older one of its name until it is undefined."""

cimport cython


@cython.trashcan(True)  # a #define in a loop may hide millions
cdef class Variable:
    pass


cdef class Variables:
    def __init__(self):
        self.visible, self.scopes = {}, []

    cpdef Variable define(self, str name, str value, tuple parameters=()):
        cdef Variable variable = Variable.__new__(Variable)
        variable.value, variable.parameters, variable.level = value, parameters, len(self.scopes)
        variable.hidden = <Variable>self.visible.get(name)
        self.visible[name] = variable
        if self.scopes:
            (<set>self.scopes[len(self.scopes) - 1]).add(name)
        return variable

    cpdef Variable redefine(self, str name, str value, tuple parameters=()):
        cdef Variable variable = <Variable>self.visible.get(name)
        if variable is None:
            return self.define(name, value, parameters)
        variable.value, variable.parameters = value, parameters
        return variable

    cpdef undefine(self, str name):
        cdef Variable variable = <Variable>self.visible.pop(name, None)
        if variable is not None and variable.hidden is not None:
            self.visible[name] = variable.hidden

    cdef int open_scope(self) except -1:
        self.scopes.append(set())
        return 0

    cdef int close_scope(self) except -1:
        """Forget what the procedure that is ending has defined."""
        cdef Py_ssize_t level = len(self.scopes)
        cdef Variable variable
        for name in <set>self.scopes.pop():
            variable = <Variable>self.visible.get(name)
            while variable is not None and variable.level >= level:
                self.undefine(name)
                variable = variable.hidden
        return 0
