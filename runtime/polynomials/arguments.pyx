"""FactArg and MakeInteger."""

from formc.runtime.algebra.powers cimport put_repeated
from formc.runtime.arguments.answers cimport Answers
from formc.runtime.arguments.rewriting cimport FunctionStep
from formc.runtime.core.blocks cimport Reader, advance, open_argument
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport (
    Number, is_one, number_clear, number_multiply, number_negate, number_raise, number_scale, number_sign, small_number,
)
from formc.runtime.core.terms cimport (
    COMPOSITE, INTEGER, MINUS_VECTOR, argument_end, is_number, is_single_term, simple, tag_of, value_of,
)
from formc.runtime.core.worker cimport (
    Worker, move_down, put, put_argument, put_number, put_number_argument,
)
from formc.runtime.polynomials.contents cimport (
    common_number, common_powers, first_sign, is_negative, put_divided, put_scaled,
)
from formc.runtime.polynomials.conversion cimport put_object_argument
from formc.runtime.polynomials.factoring cimport ARGUMENT, Factorizer
from formc.runtime.polynomials.objects cimport Objects, next_object, open_objects
from formc.runtime.polynomials.rings cimport Ring

cdef enum:
    # The options of FactArg are these three numbers.
    DROP_NUMBER = 0
    SIGN_AND_NUMBER = 1
    SIGNED_NUMBER = -1
    FACTORS = 2
    COMMON_FACTORS = 3  # under `On oldfactarg`


cdef Number signed_content(const word* argument) noexcept nogil:
    cdef Number number = common_number(argument, True)
    number_scale(&number, first_sign(argument))
    return number


cdef int put_copies(const word* start, long count, Worker w) except -1 nogil:
    cdef word* first = w.top
    if count:
        put_object_argument(start, w)
    return put_repeated(first, w.top, count - 1, w)


cdef class FactArg(FunctionStep):
    cdef int option
    cdef Factorizer factorizer
    cdef Ring ring
    cdef Answers answers

    def prepare(self, action, chain):
        self.select(action.selections, chain.environment)
        self.factorizer, self.ring, self.answers = Factorizer(ARGUMENT), Ring(), Answers(1000)
        self.option = FACTORS if action.option is None else action.option
        if self.option == FACTORS and chain.environment.shared["settings"].is_on("oldfactarg"):
            self.option = COMMON_FACTORS

    cdef int rewrite_argument(self, const word* argument, Worker w) except -1 nogil:
        if is_number(argument):
            return self.put_number_parts(argument, w)
        if self.option == FACTORS:
            return self.put_factors(argument, w)
        if self.option == COMMON_FACTORS:
            return self.put_common_factors(argument, w)
        return self.put_without_number(argument, w)

    cdef int put_number_parts(self, const word* argument, Worker w) except -1 nogil:
        cdef word value = value_of(argument[0]) if tag_of(argument[0]) == INTEGER else 0
        if value and self.option == DROP_NUMBER:
            put(w, simple(INTEGER, 1))
        elif value < 0 and self.option == SIGN_AND_NUMBER:
            put(w, simple(INTEGER, -1))
            put(w, simple(INTEGER, -value))
        else:
            put_argument(w, argument)
        return 0

    cdef int put_factors(self, const word* argument, Worker w) except -1 nogil:
        cdef const word* start = w.top
        if self.answers.recall(argument, w) < 0:
            self.factorizer.put_factors(argument, argument_end(argument), w)
            self.answers.note(argument, start, 0, w)
        return 0

    cdef int put_without_number(self, const word* argument, Worker w) except -1 nogil:
        cdef Number number = signed_content(argument)
        if tag_of(argument[0]) == MINUS_VECTOR:  # FORM takes its sign for part of the vector, unless asked to drop it
            if self.option == DROP_NUMBER:
                put(w, simple(INTEGER, -1))
            else:
                number = small_number(1)
        put_scaled(argument, &number, w)
        if self.option == SIGN_AND_NUMBER and number_sign(&number) < 0:
            put(w, simple(INTEGER, -1))
            number_negate(&number)
        if self.option != DROP_NUMBER:
            put_number_argument(w, &number)
        number_clear(&number)
        return 0

    cdef int put_common_factors(self, const word* argument, Worker w) except -1 nogil:
        cdef bint negative = is_negative(argument), is_term = is_single_term(argument)
        if tag_of(argument[0]) != COMPOSITE and not negative:
            put_argument(w, argument)
            return 0
        cdef word* start = w.top
        cdef Number number = common_number(argument, False)
        cdef long* powers = NULL if is_term else common_powers(self.ring, argument, False, w)
        cdef word* row = w.top
        self.put_common_objects(argument, powers, w)
        if negative:
            put(w, simple(INTEGER, -1))
        if not is_term:
            number_scale(&number, -1 if negative else 1)
            put_divided(self.ring, argument, &number, powers, w)
            number_scale(&number, -1 if negative else 1)
        if is_term or not is_one(&number):
            put_number_argument(w, &number)
        number_clear(&number)
        move_down(w, start, row)
        return 0

    cdef int put_common_objects(self, const word* argument, const long* powers, Worker w) except -1 nogil:
        """Without powers, all the objects of a single term."""
        cdef Reader reader
        cdef Objects objects
        cdef long position
        cdef word* start
        if powers == NULL:
            open_argument(&reader, argument)
            while advance(&reader):
                open_objects(&objects, reader.term.body, reader.term.end, True)
                while next_object(&objects):
                    put_copies(objects.start, objects.power, w)
            return 0
        for position in range(self.ring.count):
            start = <word*>self.ring.object(position)
            open_objects(&objects, start, start + start[1], False)
            next_object(&objects)
            if powers[position] < 0:
                objects.spelled[start[1] - 1] = -1
            put_copies(objects.start, max(powers[position], -powers[position]), w)
        return 0


cdef class MakeInteger(FunctionStep):
    cdef long power
    cdef Number taken  # from the function at work

    def prepare(self, action, chain):
        self.select(action.selections, chain.environment)
        self.power = action.power

    cdef int rewrite(self, const word* function, Worker w) except -1 nogil:
        self.taken = small_number(1)
        FunctionStep.rewrite(self, function, w)
        if not is_one(&self.taken):
            put_number(w, &self.taken)
        number_clear(&self.taken)
        return 0

    cdef int rewrite_argument(self, const word* argument, Worker w) except -1 nogil:
        cdef Number number = signed_content(argument)
        cdef int sign = number_sign(&number)
        if sign == 0 or is_one(&number):
            put_argument(w, argument)
            return 0
        put_scaled(argument, &number, w)
        number_scale(&number, sign)
        number_raise(&number, self.power)
        number_scale(&number, sign)
        number_multiply(&self.taken, &number)
        number_clear(&number)
        return 0
