"""`Print "%t"`: text about each term that passes."""

from formc.runtime.algebra.formulas cimport Formula
from formc.runtime.core.memory cimport word
from formc.runtime.core.steps cimport PASS, Step
from formc.runtime.core.terms cimport Term
from formc.runtime.core.worker cimport Worker
from formc.runtime.printing.spelling cimport Speller

from time import process_time

from formc.runtime.printing.printer import printer_for

cdef long TERM_INDENT = 1


cdef class PrintText(Step):
    cdef list parts
    cdef object action, printer
    cdef Speller speller

    def prepare(self, action, chain):
        self.action, self.printer = action, printer_for(chain.worker)
        chain.observes_order = chain.has_effects = True
        self.parts = [
            (code, (value, chain.formula(value)) if code == "$" else value) for code, value in action.parts]
        self.speller = Speller(chain.worker, self.printer.style.in_form())

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        with gil:
            self.show(term, w)
        return PASS

    cdef int show(self, const Term* term, Worker w) except -1:
        cdef Speller speller = self.speller
        cdef str code
        for code, value in self.parts:
            speller.page.indent = TERM_INDENT
            if code == "t" or code == "T":
                speller.term(term.body, term.end, &term.coefficient, code == "t")
            elif code == "$":
                self.show_dollar(value[0], value[1], w)
            else:
                speller.page.indent = 0
                speller.page.add_text(f"0({process_time():.1f})" if code == "W" else value)
                speller.page.close_characters()
        if self.action.newline:
            speller.page.finish_line()
        self.printer.deliver(speller.page.take(), self.action.file, self.action.log_only)
        return 0

    cdef int show_dollar(self, node, Formula formula, Worker w) except -1:
        cdef word* start = w.top
        cdef size_t number = node.value
        if not w.environment.dollars[number].defined:
            return self.speller.page.token(b"***")
        formula.put_argument(NULL, w)
        if w.environment.dollars[number].is_field:
            self.speller.arguments(start, w.top)
        else:
            self.speller.sum(start)
        w.top = start
        return 0
