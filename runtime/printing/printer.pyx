"""Text for Python: of expressions, of $-variables and other arguments, and of #write.

    printer = printer_for(worker)
    printer.dollar_text(environment.dollar(number))     # "1+x"
"""

from libc.string cimport strchr

from formc.runtime.algebra.formulas cimport span_of
from formc.runtime.core.blocks cimport Reader, advance, open_blocks
from formc.runtime.core.environment cimport Dollar
from formc.runtime.core.memory cimport word
from formc.runtime.core.terms cimport (
    COMPOSITE, INTEGER, SYMBOL, Span, argument_end, factor_end, inner_body, inner_body_end, is_function, is_single_term,
    simple, tag_of,
)
from formc.runtime.core.worker cimport Worker
from formc.runtime.expressions.expression cimport Expression
from formc.runtime.printing.page cimport Page, characters_of
from formc.runtime.printing.spelling cimport ANY_FORTRAN, RUNNING, Speller

from formc.runtime.errors import RunError
from formc.runtime.printing.layout import Layout
from formc.runtime.printing.style import UNBROKEN, Style


def printer_for(Worker worker):
    """The one Printer of the worker's environment."""
    shared = worker.environment.shared
    if "printer" not in shared:
        shared["printer"] = Printer(worker)
    return shared["printer"]


def sole_function(bytes value):
    """The words of the function that an argument consists of, whatever its sign; None if it is anything else."""
    cdef const word* argument = span_of(value).start
    if tag_of(argument[0]) != COMPOSITE or not is_single_term(argument):
        return None
    cdef const word* body = inner_body(argument + 1)
    cdef const word* end = inner_body_end(argument + 1)
    if body == end or not is_function(body[0]) or factor_end(body) != end:
        return None
    return (<const char*>body)[:body[1] * sizeof(word)]


cdef class Printer:
    cdef readonly Worker worker
    cdef public object deliver  # takes the text of `Print "..."`, its file or None, and whether it is only for the log
    cdef object current_style
    cdef Speller dollar_speller  # kept, since a program may ask for a million `$x'
    cdef readonly long dollar_indent  # of the lines that %$ continues on

    def __init__(self, Worker worker):
        self.worker = worker
        self.current_style = Style()

    @property
    def style(self):
        return self.current_style

    def restyle(self, **changes):
        self.current_style = self.current_style._replace(**changes)
        self.dollar_speller = None

    def dollar_value(self, size_t number, factor=None):
        """The words of a $-variable or of one of its factors, where factor 0 is their count. It may be empty."""
        cdef const Dollar* dollar = &self.worker.environment.dollars[number]
        cdef const word* start = dollar.factors
        cdef word count = simple(INTEGER, dollar.factor_count)
        if factor is None:
            return self.worker.environment.dollar(number) or b""
        if factor == 0:
            return (<char*>&count)[:sizeof(word)]
        if not 0 < factor <= dollar.factor_count:
            name = self.worker.environment.dollar_declarations[number].name
            raise RunError(f"Illegal factor number {factor} for {name}")
        for _ in range(<long>factor - 1):
            start = argument_end(start)
        return (<const char*>start)[:(argument_end(start) - start) * sizeof(word)]

    def dollar_text(self, bytes value):
        """Any number of arguments on one line and without spaces, as the preprocessor substitutes them."""
        cdef Speller speller = self.dollar_speller
        cdef Span span = span_of(value)
        if speller is None:
            style = self.current_style
            dictionary = style.dictionary if style.dictionary and style.dictionary.in_dollars else None
            speller = Speller(self.worker, style.in_form()._replace(
                width=UNBROKEN, spaces=False, dictionary=dictionary))
        self.dollar_speller = None  # an error may leave half a text on its page
        speller.last_function = self.worker.environment.polyfun
        if speller.last_function and value and tag_of(span.start[0]) == COMPOSITE:
            write_sums(speller, span)
        else:
            speller.arguments(span.start, span.end)
        self.dollar_speller = speller
        return speller.page.take()

    def term_texts(self, Expression expression):
        """Each term with its sign, for the preprocessor."""
        cdef Speller speller = Speller(self.worker, self.current_style.in_form()._replace(width=UNBROKEN, spaces=False))
        cdef Reader reader
        texts = []
        speller.last_function = expression.polyfun
        open_blocks(&reader, expression.terms(self.worker))
        while advance(&reader):
            speller.term(reader.term.body, reader.term.end, &reader.term.coefficient, False)
            texts.append(speller.page.take())
        return texts

    def symbol_name(self, word rank):
        cdef word symbol = simple(SYMBOL, rank)
        return self.dollar_text((<char*>&symbol)[:sizeof(word)])

    def print_expression(self, Expression expression, str name, str parameters, write,
                         spread=0, counts=False, factors=0):
        """Give `write` the lines of a Print statement's output, some at a time."""
        style = self.current_style
        cdef Speller speller = Speller(self.worker, style, write)
        Layout(speller, expression, name, style.continuation_lines, spread, counts, factors).print(parameters)
        write(speller.page.take())
        self.dollar_indent = 3

    def writing(self, sink=None):
        return Writing(self, sink)


cdef class Writing:
    """The text of one #write, which is added piece by piece. A sink gets the first lines of a long one."""
    cdef Printer printer
    cdef readonly Speller speller
    cdef Page page

    def __init__(self, Printer printer, sink):
        self.printer = printer
        self.speller = Speller(printer.worker, printer.current_style, sink)
        self.page = self.speller.page

    def literal(self, str text):
        self.page.indent = 0
        self.page.add_text(text)
        self.page.close_characters()

    def expression(self, Expression expression, str name, bint single, bint closed):
        Layout(self.speller, expression, name, self.printer.current_style.continuation_lines, single).write()
        self.speller.spread, self.speller.last_function = RUNNING, 0
        self.printer.dollar_indent = 3
        if closed and self.speller.language != ANY_FORTRAN:
            self.page.token(b";")
            if self.speller.spaces:
                self.page.end_line()
        self.page.line_start = self.page.used  # FORM counts the columns afresh

    def dollar(self, bytes value):
        cdef Span span = span_of(value)
        cdef Speller speller = Speller(
            self.printer.worker, self.printer.current_style._replace(width=UNBROKEN, spaces=False))
        speller.last_function = speller.environment.polyfun
        write_sums(speller, span)
        self.page.indent = self.printer.dollar_indent
        write_words(self.page, speller.page.take())

    def value(self, bytes value, target=None):
        """A sum, after `target=` if there is a target: a symbol's rank, or a name."""
        self.page.indent = 3
        if target is not None:
            if isinstance(target, str):
                self.page.add_text(target)
            else:
                self.speller.add_name(simple(SYMBOL, target))
            self.page.token(b"=")
        write_sums(self.speller, span_of(value))

    def assignment(self, str prefix, target, bytes value):
        """A whole line of code. In Fortran it starts in column 7, unless the prefix is a word."""
        cdef bint fortran = self.speller.language == ANY_FORTRAN
        self.literal(" " * 6 if fortran and not prefix.strip() else prefix)
        self.value(value, target)
        if not fortran:
            self.page.token(b";")
        self.page.finish_line()

    def finish(self, bint newline):
        if newline:
            self.page.finish_line()
        return self.page.take()


cdef int write_sums(Speller speller, Span row) except -1:
    while row.start < row.end:
        speller.sum(row.start)
        row.start = argument_end(row.start)
        if row.start < row.end:
            speller.page.token(b",")
    return 0


cdef int write_words(Page page, str text) except -1:
    """Lines may break anywhere but in a name or a number."""
    cdef const char* start = characters_of(text)
    cdef const char* end = start + len(text)
    cdef const char* stop
    while start < end:
        stop = start
        while stop < end and not strchr(b"+-*/^(),", stop[0]):
            stop += 1
        if stop == start:
            page.add(start, 1)
            page.close_characters()
            start += 1
        else:
            page.add(start, stop - start)
            page.close_word()
            start = stop
    return 0
