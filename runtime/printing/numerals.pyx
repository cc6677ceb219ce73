"""The text of coefficients: 2/3, 2./3., 2.D0/3.D0, ((one*2)/3) or 6.666666666E-1."""

cimport cython
from libc.string cimport memmove, strlen

from formc.runtime.core.numbers cimport integer_clear, is_small, number_to_python
from formc.runtime.flint.integers cimport flint

cdef int EVERY_SIZE = -1


cdef inline bint exceeds(const fmpz* integer, int bits) noexcept:
    return bits == EVERY_SIZE or not is_small(integer[0]) or (integer[0] if integer[0] > 0 else -integer[0]) >> bits


cdef str scientific(const Number* number, long digits):
    """The leading digits, cut off rather than rounded. Only an exact value loses its trailing zeros."""
    cdef fmpz top = 0, bottom = 0, rest = 0, scale = 10
    cdef long exponent = (<long>flint.fmpz_sizeinbase(&number.num, 10) - <long>flint.fmpz_sizeinbase(&number.den, 10))
    cdef long shift = digits + 2 - exponent
    cdef bytearray text = bytearray(digits + 8)
    flint.fmpz_pow_ui(&scale, &scale, abs(shift))
    flint.fmpz_abs(&top, &number.num)
    flint.fmpz_set(&bottom, &number.den)
    flint.fmpz_mul(&top if shift > 0 else &bottom, &top if shift > 0 else &bottom, &scale)
    flint.fmpz_tdiv_qr(&top, &rest, &top, &bottom)
    figures = flint.fmpz_get_str(text, 10, &top).decode("ascii")
    exact = rest == 0 and not figures[digits:].strip("0")
    integer_clear(&top)
    integer_clear(&bottom)
    integer_clear(&rest)
    integer_clear(&scale)
    decimals = figures[1:digits].rstrip("0") if exact else figures[1:digits]
    return f"{figures[0]}.{decimals}E{len(figures) - 1 - shift:+d}"


@cython.final
cdef class Numerals:
    def __init__(self, Page page, style):
        self.page = page
        self.digits = style.digits
        self.suffix = style.suffix.encode("latin-1")
        self.plain_bits = EVERY_SIZE if style.all_float else 32 if style.language == "c" else 31
        self.with_one = style.language == "pfortran"
        self.indents = style.indents_numbers and style.language != "reduce"

    cdef int write(self, const Number* number) except -1:
        if self.dictionary is not None and self.translated(number):
            return 0
        if self.digits:
            self.page.add_text(scientific(number, self.digits))
            return self.page.close()
        if self.with_one:
            return self.multiple_of_one(number)
        if number.den == 1:
            return self.integer(&number.num, exceeds(&number.num, self.plain_bits))
        self.integer(&number.num, True)
        self.characters(b"/")
        return self.integer(&number.den, True)

    cdef int digits_of(self, const fmpz* integer) except -1:
        cdef Page page = self.page
        cdef char* text
        cdef long indent = page.indent
        if is_small(integer[0]):
            page.add_integer(integer[0] if integer[0] > 0 else -integer[0])
        else:
            text = flint.fmpz_get_str(page.room(flint.fmpz_sizeinbase(integer, 10) + 2), 10, integer)
            if text[0] == c"-":
                memmove(text, text + 1, strlen(text))
            page.used += strlen(text)
        if not self.indents and exceeds(integer, 32):
            page.indent = max(indent - 6, 0)
        page.close()
        page.indent = indent
        return 0

    cdef int integer(self, const fmpz* integer, bint floating) except -1:
        self.digits_of(integer)
        return self.characters(self.suffix) if floating and self.suffix else 0

    cdef int characters(self, const char* text) except -1:
        self.page.add_word(text)
        return self.page.close_characters()

    cdef int multiple_of_one(self, const Number* number) except -1:
        cdef bint unit = number.num == 1 or number.num == -1
        if number.den == 1:
            return self.characters(b"one") if unit else self.integer(&number.num, exceeds(&number.num, 31))
        if unit:
            self.characters(b"(one/")
        else:
            self.characters(b"((one*")
            self.integer(&number.num, exceeds(&number.num, 31))
            self.characters(b")/")
        self.integer(&number.den, exceeds(&number.den, 31))
        return self.characters(b")")

    cdef bint translated(self, const Number* number) except -1:
        numerator, denominator = number_to_python(number)
        tokens = self.dictionary.number(abs(numerator), denominator)
        for token in tokens:
            self.page.add_text(token)
            self.page.close()
        if not tokens and self.suffix and self.dictionary.warn is not None and (
                number.den != 1 or exceeds(&number.num, self.plain_bits)):
            self.page.drain()
            self.dictionary.warn()
        return bool(tokens)
