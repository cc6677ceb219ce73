"""Transform's ranges, and its operations that rearrange, combine or convert the arguments in one."""

from libc.string cimport memcpy

from formc.runtime.algebra.expansion cimport collapse_to_argument
from formc.runtime.arguments.notations cimport convert_signs, decode, encode, explode, implode
from formc.runtime.core.memory cimport fail
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.terms cimport TENSOR, Span, argument_end, read_integer
from formc.runtime.core.worker cimport allocate, close_sum, close_term, open_sum, open_term, put_power
from formc.runtime.functions.operands cimport reverse_row, rotate_row, same_argument


cdef class Operand:
    def __init__(self, node):
        self.value, self.dollar = (0, node.value) if node.kind == "dollar" else (node.value, -1)

    cdef long read(self, Worker w) except? -1 nogil:
        cdef long value = self.value
        cdef Span held
        if self.dollar >= 0:
            w.environment.read_dollar(self.dollar, &held)
            if held.start == held.end or argument_end(held.start) != held.end or not read_integer(held.start, &value):
                return fail("Illegal $ value while executing transform statement.")
        return value


cdef class Operation:
    def __init__(self, transformation, chain):
        if transformation.limits:
            (self.first_from_end, first), (self.last_from_end, last) = transformation.limits
            self.first, self.last = Operand(first), Operand(last)
        self.prepare(transformation.details, chain)

    def prepare(self, details, chain):
        pass

    cdef int run(self, Work* work, Worker w) except -1 nogil:
        cdef long count = work.row.count, first = self.first.read(w), last = self.last.read(w)
        first = count - first if self.first_from_end else first
        last = count - last if self.last_from_end else last
        cdef long low = min(first, last), high = max(first, last)
        if count == 0 and self.allows_none:
            return 0
        if low < 1:
            return fail("Illegal non-positive value in range while executing transform statement.")
        if low > count or (high > count and not self.clips):
            return 0
        return self.run_on(work, low - 1, high, self.directed and first > last, w)

    cdef int run_on(self, Work* work, long start, long end, bint backwards, Worker w) except -1 nogil:
        cdef Row part = Row(work.row.items + start, min(end, work.row.count) - start)
        end = start + part.count
        if backwards:
            reverse_row(part.items, part.count)
        self.change(&part, work, w)
        if backwards:
            reverse_row(part.items, part.count)
        return splice(&work.row, start, end, &part, w)

    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        return 0


cdef int splice(Row* row, long start, long end, const Row* part, Worker w) except -1 nogil:
    """Put `part` in the place of the row's arguments from `start` up to `end`."""
    cdef long count = row.count - (end - start) + part.count
    cdef const word** items
    if start == 0 and end == row.count:
        row[0] = part[0]
    elif part.items != row.items + start or count != row.count:
        items = <const word**>allocate(w, count * sizeof(word*))
        memcpy(items, row.items, start * sizeof(word*))
        memcpy(items + start, part.items, part.count * sizeof(word*))
        memcpy(items + start + part.count, row.items + end, (row.count - end) * sizeof(word*))
        row[0] = Row(items, count)
    return 0


cdef class Reverse(Operation):
    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        reverse_row(part.items, part.count)
        return 0


cdef class Cycle(Operation):
    cdef Operand steps
    cdef long direction

    def prepare(self, details, chain):
        self.direction, self.steps = details[0], Operand(details[1])

    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        cdef long first = -self.direction * self.steps.read(w) % part.count
        rotate_row(part.items, part.count, first + part.count if first < 0 else first)
        return 0


cdef class Dedup(Operation):
    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        cdef long position, earlier, count = 0
        for position in range(part.count):
            earlier = 0
            while earlier < count and not same_argument(part.items[earlier], part.items[position]):
                earlier += 1
            if earlier == count:
                part.items[count] = part.items[position]
                count += 1
        part.count = count
        return 0


cdef class DropArgs(Operation):
    def prepare(self, details, chain):
        self.clips = True

    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        part.count = 0
        return 0


cdef class SelectArgs(DropArgs):
    cdef int run_on(self, Work* work, long start, long end, bint backwards, Worker w) except -1 nogil:
        work.row = Row(work.row.items + start, min(end, work.row.count) - start)
        return 0


cdef class AddArgs(Operation):
    def prepare(self, details, chain):
        self.allows_none = True

    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        cdef Number one = small_number(1)
        cdef word* total
        cdef word* inner
        cdef long position
        if work.code & TENSOR:
            return fail("Illegal attempt to add arguments of a tensor in AddArg")
        total = open_sum(w)
        for position in range(part.count):
            inner = open_term(w)
            put_power(w, part.items[position], 1)
            close_term(w, inner, &one)
        close_sum(w, total)
        part.items[0], part.count = total, 1
        return collapse_to_argument(total, w)


cdef class MulArgs(Operation):
    def prepare(self, details, chain):
        self.allows_none = self.clips = True

    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        cdef word* product = w.top
        cdef long position
        if work.code & TENSOR:
            return fail("Illegal attempt to multiply arguments of a tensor in MulArg")
        for position in range(part.count):
            put_power(w, part.items[position], 1)
        part.items[0], part.count = product, 1
        return collapse_to_argument(product, w)


cdef class Implode(Operation):
    def prepare(self, details, chain):
        self.directed = True

    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        return implode(part, True, w)


cdef class Explode(Implode):
    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        return explode(part, True, w)


cdef class ZToH(Implode):
    cdef int run_on(self, Work* work, long start, long end, bint backwards, Worker w) except -1 nogil:
        return 0 if backwards else Operation.run_on(self, work, start, end, False, w)

    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        return convert_signs(part, True, &work.sign, w)


cdef class HToZ(ZToH):
    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        return convert_signs(part, False, &work.sign, w)


cdef class Encode(Operation):
    cdef Operand base

    def prepare(self, details, chain):
        self.directed, self.base = True, Operand(details[0])

    cdef long read_base(self, Worker w) except -1 nogil:
        cdef long base = self.base.read(w)
        return base if base > 1 else fail("The base in a transform statement should be at least 2")

    cdef int change(self, Row* part, Work* work, Worker w) except -1 nogil:
        return encode(part, self.read_base(w), w)


cdef class Decode(Encode):
    """The range is that of the digits; the number is its first argument."""

    def prepare(self, details, chain):
        Encode.prepare(self, details, chain)
        self.clips = True

    cdef int run_on(self, Work* work, long start, long end, bint backwards, Worker w) except -1 nogil:
        cdef Row part = Row(work.row.items + start, 1)
        if decode(&part, self.read_base(w), end - start, w) and backwards:
            reverse_row(part.items, part.count)
        return splice(&work.row, start, start + 1, &part, w)
