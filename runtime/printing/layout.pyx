"""Arranging an expression's terms: its name, its brackets or factors, and the statements of C and Fortran."""

cimport cython

from formc.runtime.core.blocks cimport Block, Reader, Terms, advance, block_reset, open_blocks
from formc.runtime.core.memory cimport word
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.sorter cimport sorter_find
from formc.runtime.core.terms cimport SYMBOLS, Span, Term, same_words
from formc.runtime.core.worker cimport Worker, check_limits
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.printing.page cimport Page
from formc.runtime.printing.spelling cimport ANY_FORTRAN, BY_TERM, C_LANGUAGE, MATHEMATICA, RUNNING, Speller, Spread

cdef long OUTER_INDENT = 6, INNER_INDENT = 9
cdef word FACTOR_SYMBOL = 3  # the rank of factor_


@cython.final
cdef class Layout:
    """Writes one expression. `name` is what C and Fortran add to when a statement has to end early."""
    cdef Speller speller
    cdef Page page
    cdef Worker worker
    cdef Expression expression
    cdef str name
    cdef long most_lines
    cdef bint single  # each term ends its line
    cdef bint counts  # brackets show only how many terms they have
    cdef long factors  # how many a factorised expression has, else 0
    cdef bint inline  # for #write: no heading, and no line of its own for the first term

    # The bracket being written.
    cdef bytes outside
    cdef long terms
    cdef long brackets
    cdef bint line_is_due

    def __init__(self, Speller speller, Expression expression, str name, long most_lines, Spread spread=RUNNING,
                 bint counts=False, long factors=0):
        self.speller, self.page, self.worker = speller, speller.page, speller.worker
        self.expression = expression
        self.name = name
        self.most_lines = most_lines if speller.language in (C_LANGUAGE, ANY_FORTRAN) else 0
        self.single = spread >= BY_TERM and not counts
        self.counts = counts
        self.factors = factors
        speller.spread = RUNNING if counts else spread
        speller.last_function = expression.polyfun
        self.page.indent = OUTER_INDENT

    def print(self, str parameters):
        """As the Print statement does, from the name to the end of the last line."""
        cdef Speller speller = self.speller
        cdef bint fortran = speller.language == ANY_FORTRAN
        self.page.add_word(b"      " if fortran else b"   ")
        self.page.add_text(self.name + parameters)
        self.page.close()
        speller.spaced(b" =", b"=")
        if speller.language == MATHEMATICA:
            speller.spaced(b" (", b"(")
        if self.expression.count == 0 and self.factors:
            speller.spaced(b"   ( 0 )", b"  (0)")
        elif self.expression.count == 0:
            speller.spaced(b" 0", b"0")
        else:
            if not (fortran and self.single):
                self.page.new_line(OUTER_INDENT)
            if self.factors:
                self.write_factors()
            else:
                self.write_terms()
            self.settle()
        if speller.language == MATHEMATICA:
            self.page.token(b")")
        if not fortran:
            self.page.token(b";")
        self.page.end_line()

    def write(self):
        """As %E does, in the middle of a line."""
        self.inline = True
        self.page.lines = 0
        if self.expression.count == 0:
            self.speller.spaced(b" 0", b"0")
        else:
            self.write_terms()

    cdef int write_terms(self) except -1:
        cdef Reader reader
        cdef Term* term = &reader.term
        open_blocks(&reader, self.expression.terms(self.worker))
        while advance(&reader):
            check_limits(self.worker)
            if self.expression.bracketing is None:
                self.write_loose(term.body, term.end, &term.coefficient, self.terms or self.single and not self.inline)
            else:
                self.write_bracketed(term)
        self.line_is_due &= not self.inline
        if self.counts and self.outside is None:
            self.outside = b""
            self.write_outside()
        if self.outside is not None:
            self.close_bracket()
        return 0

    cdef int write_factors(self) except -1:
        """Factor n is the bracket of factor_^n. There is no bracket for a factor that is zero."""
        cdef Terms inside = Terms()
        cdef word[4] outside = [SYMBOLS, 4, FACTOR_SYMBOL, 0]
        cdef long position
        for number in range(1, self.factors + 1):
            outside[3] = number
            block_reset(&inside.block)
            position = sorter_find(&self.expression.brackets(self.worker).outsides, outside, outside + 4)
            if position >= 0:
                self.expression.read_bracket(position, &inside.block, self.worker)
            if number > 1 or (self.single and self.speller.language != ANY_FORTRAN):
                self.page.new_line(OUTER_INDENT)
            if number > 1 or self.single:
                self.speller.spaced(b" * ( ", b"*(")
            else:
                self.speller.spaced(b"   ( ", b" (")
            self.write_factor(&inside.block)
        return 0

    cdef int write_factor(self, const Block* factor) except -1:
        cdef Reader reader
        self.page.indent, self.terms = INNER_INDENT, 0
        open_blocks(&reader, factor)
        while not self.counts and advance(&reader):
            self.settle()
            self.write_term(reader.term.body, reader.term.end, &reader.term.coefficient, self.terms)
        if self.counts:
            self.write_count(factor.count)
        elif not factor.count:
            self.page.token(b"0")
        self.settle()
        return self.speller.spaced(b" )", b")")

    cdef int write_bracketed(self, const Term* term) except -1:
        cdef word* start = self.worker.top
        cdef Span outside, inside
        self.expression.bracketing.split(term, &outside, &inside, self.worker)
        if self.outside is None or not same_words(
                outside.start, outside.end, words_of(self.outside), end_of(self.outside)):
            if self.outside is not None:
                self.close_bracket()
            self.outside = (<const char*>outside.start)[:(outside.end - outside.start) * sizeof(word)]
            self.open_bracket()
        if self.counts:
            self.terms += 1
        elif self.outside:
            self.write_inside(inside.start, inside.end, &term.coefficient)
        else:
            self.write_loose(inside.start, inside.end, &term.coefficient, True)
            self.page.indent = INNER_INDENT
        self.worker.top = start
        return 0

    cdef int write_loose(self, const word* body, const word* end, const Number* coefficient, bint signed) except -1:
        self.settle()
        if self.is_full():
            self.next_statement()
        return self.write_term(body, end, coefficient, signed)

    cdef int write_inside(self, const word* body, const word* end, const Number* coefficient) except -1:
        self.settle()
        if self.is_full():
            self.close_bracket()
            self.next_statement()
            self.write_outside()
        return self.write_term(body, end, coefficient, self.terms or self.single and not self.inline)

    cdef int write_term(self, const word* body, const word* end, const Number* coefficient, bint signed) except -1:
        self.speller.term(body, end, coefficient, signed)
        self.terms += 1
        self.line_is_due = self.single
        return 0

    cdef int settle(self) except -1:
        """End the line of a term that has one to itself."""
        if self.line_is_due:
            self.line_is_due = False
            self.page.new_line(OUTER_INDENT if self.inline else self.page.indent)
        return 0

    cdef bint is_full(self) noexcept:
        return self.terms and self.most_lines and self.page.lines >= self.most_lines

    cdef int next_statement(self, bint apart=False) except -1:
        cdef Speller speller = self.speller
        if speller.language == C_LANGUAGE:
            self.page.token(b";")
            if apart and speller.spaces:
                self.page.end_line()
        self.page.end_line()
        self.page.add_word(b"      ")
        self.page.add_text(self.name)
        self.page.close()
        if speller.language == C_LANGUAGE:
            speller.spaced(b" += ", b"+=")
        else:
            speller.spaced(b" = ", b"=")
            self.page.add_text(self.name)
            self.page.close()
        self.page.lines, self.page.indent = 0, OUTER_INDENT
        return 0

    cdef int open_bracket(self) except -1:
        cdef Speller speller = self.speller
        if self.brackets:
            self.separate_brackets()
        elif not self.outside:
            self.page.indent = OUTER_INDENT if self.counts else INNER_INDENT
        elif self.inline:
            if self.page.column() == 0:
                self.page.begin_line(OUTER_INDENT)
            elif speller.language == C_LANGUAGE:
                self.page.token(b";")
        elif self.single:
            if speller.language == C_LANGUAGE:
                self.next_statement()
            elif speller.language == ANY_FORTRAN:
                speller.spaced(b" ", b"")
            else:
                self.page.new_line(self.page.indent)
        self.terms = 0
        if self.outside or self.counts:
            self.write_outside()
        self.brackets += 1
        return 0

    cdef int separate_brackets(self) except -1:
        if self.speller.language in (C_LANGUAGE, ANY_FORTRAN):
            return self.next_statement(True)
        if self.speller.spaces:
            self.page.end_line()
        self.page.indent = OUTER_INDENT
        return self.page.new_line(OUTER_INDENT)

    cdef int write_outside(self) except -1:
        cdef Speller speller = self.speller
        cdef Number one = small_number(1)
        self.page.indent = OUTER_INDENT
        self.terms = 0
        if not self.outside:
            return speller.spaced(b" + 1 * ( ", b"+1*(")
        speller.term(words_of(self.outside), end_of(self.outside), &one, True)
        speller.spaced(b" * ( ", b"*(")
        self.page.indent = INNER_INDENT
        if self.single and not self.inline:
            self.page.new_line(self.page.indent)
        return 0

    cdef int close_bracket(self) except -1:
        if self.counts:
            self.write_count(self.terms)
        elif not self.outside:
            return 0
        self.settle()
        return self.speller.spaced(b" )", b")")

    cdef int write_count(self, long terms) except -1:
        self.page.token(b" ")
        self.page.add_integer(terms)
        self.page.close()
        return self.page.token(b" term" if terms == 1 else b" terms")


cdef inline const word* words_of(bytes row) noexcept:
    return <const word*><const char*>row


cdef inline const word* end_of(bytes row) noexcept:
    return words_of(row) + len(row) // sizeof(word)
