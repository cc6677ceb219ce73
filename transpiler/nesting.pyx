"""How deep a program may nest. What walks the IR recurses, so the compiler makes room for that or refuses."""

import sys

from formc.transpiler.source import SourceError

cdef extern from "formc/runtime/core/stack.h":
    char* stack_floor "formc_stack_floor"() noexcept nogil

cdef enum:
    DEEPEST = 5000
    STACK_PER_LEVEL = 8192  # bytes
    CALLS_PER_LEVEL = 20

cdef list claims = []  # the calls that each living Headroom has added to Python's limit on recursion
cdef long own_limit = 0  # that limit without them


cdef int change_claim(long old, long new) except -1:
    global own_limit
    if not claims:
        own_limit = sys.getrecursionlimit()
    if old:
        claims.remove(old)
    if new:
        claims.append(new)
    sys.setrecursionlimit(own_limit + max(claims, default=0))
    return 0


cdef class Headroom:
    def __del__(self):
        if self.claim:
            change_claim(self.claim, 0)

    cpdef int allow(self, long depth, str what) except -1:
        cdef char here
        if depth <= SHALLOW:
            return 0
        if depth > DEEPEST:
            raise SourceError(f"{what} are nested more than {DEEPEST} deep, which is the limit")
        cdef long levels = depth + sum([deepest for kind, deepest in self.deepest.items() if kind != what])
        if stack_floor() != NULL and &here - stack_floor() < levels * STACK_PER_LEVEL:
            raise SourceError(f"{what} are nested too deeply for the stack of this thread")
        self.deepest[what] = max(depth, self.deepest.get(what, 0))
        if levels * CALLS_PER_LEVEL > self.claim:
            change_claim(self.claim, levels * CALLS_PER_LEVEL)
            self.claim = levels * CALLS_PER_LEVEL
        return 0

    def __cinit__(self):
        self.deepest = {}
