"""An expression whose terms are with several workers."""

from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.expression cimport Expression


cdef class Spread(Expression):
    """Spread(whereabouts, member) of `formc/parallel/member.py`. It finds its shares when it is first read."""
    cdef readonly object where
    cdef object member
    cdef public object lease  # while it lives, the owners keep their shares
    cdef public object collector  # as a LedgerExpression has
    cdef bint is_open

    def __init__(self, where, member):
        self.where, self.member = where, member

    cdef int open(self, Worker w) except -1 nogil:
        return 0 if self.is_open else self.find_shares(w)

    cdef int find_shares(self, Worker w) except -1 with gil:
        member, name, owners = self.member, self.where.name, self.where.owners
        shares = member.shares_at_hand(self.where)
        if shares is not None:
            self.adopt_shares(shares, member.clerk())
        else:
            self.adopt_view(member.ask(owners, name, "outline"),
                            lambda share, number: member.ask((owners[share],), name, "piece", number)[0])
        self.is_open = True
        return 0

    def weight(self):
        return sum(self.member.ask(self.where.owners, self.where.name, "weight"))
