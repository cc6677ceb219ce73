"""The front end as the session drives it: statements go in one at a time, and IR comes out.

    compiler = Compiler(report=print)
    for statement in statements_of_a_module:
        if directive := compiler.add(statement):
            ...                                  # act on it now
    body = compiler.finish_module(location)
    if not compiler.failures:
        ...                                      # tell the runtime `compiler.take_declarations()`, run `body`

No method raises on a faulty statement. It is reported as a `faults.Fault` and counted, and compiling goes on.

`compiler.names` serves the rest of the session: `snapshot()` at `.global` and `restore()` at `.store`,
`forget_expression()` after a drop, `find()` for the preprocessor, and for stored expressions `of_kind()` to list
the variables and `declare()` to bring one back under a new rank. `.clear` takes a new Compiler.
"""

cimport cython

from formc.transpiler.blocks cimport DIRECTIVE, ONE_LINE, Blocks, role_of
from formc.transpiler.nesting cimport SHALLOW, Headroom
from formc.transpiler.reading cimport Reading
from formc.transpiler.records cimport record3
from formc.transpiler.syntax.text cimport deepest, name_end, tidy

from formc.transpiler.faults import ReportedError, brief_fault, new_fault
from formc.transpiler.ir.flow import Statement
from formc.transpiler.ir.markers import Closing
from formc.transpiler.names import Names
from formc.transpiler.scope import Scope
from formc.transpiler.source import Location, SourceError, SourceStatement
from formc.transpiler.statements.keywords import DEPENDENT_ON_TEXT, find_resolver, split_keyword

cdef enum:
    MOST_REMEMBERED_TEXT = 8_000_000  # the IR of a statement may take thirty times the room of its text
    LONGEST_REMEMBERED = 1_000_000
    MOST_EXPLAINED = 50

cdef dict CLOSINGS = {block: Closing(block) for block in ("if", "repeat", "while")}


@cython.no_gc
cdef class Start:
    """What a keyword says of its statement."""
    cdef object resolver
    cdef str category
    cdef int stage, latest


cdef dict STARTS = {}  # by the keywords as they have been written


cdef tuple start_of(str text):
    """The Start of a tidied statement, and the text that its resolver gets."""
    cdef Start start = Start.__new__(Start)
    keyword, rest = split_keyword(text)
    start.resolver = find_resolver(keyword.area, keyword.name)
    start.category, start.stage, start.latest = keyword.category
    if keyword.name not in DEPENDENT_ON_TEXT:
        STARTS[text[:name_end(text, 0) or 1]] = start
    return start, rest


cdef str after_keyword(str text, Py_ssize_t start):
    cdef Py_ssize_t end = len(text)
    while start < end and text[start] == ",":
        start += 1
    while start < end and text[end - 1] == ",":
        end -= 1
    return text[start:end]


@cython.no_gc
cdef class Resolved:
    cdef Start start
    cdef object action
    cdef int role
    cdef tuple uses  # it holds while these names still mean the same


cdef class Compiler:
    cdef readonly object names
    cdef readonly Reading scope
    cdef public long failures  # the number of faulty statements so far
    cdef public bint show_warnings
    cdef public bint checks_order  # of the kinds of statements in a module
    cdef readonly dict shortcuts  # by class, what takes a directive at once if that mentions no expression
    cdef object report
    cdef Headroom headroom
    cdef list errors, warnings  # the scope's
    cdef Blocks blocks
    cdef int stage
    cdef list suspended  # the blocks and stages of the modules that an #inside has interrupted
    cdef object location  # of the latest statement
    cdef str text
    cdef dict resolved
    cdef long explained[2]
    cdef long resolved_size, resolved_changes

    def __init__(self, report, is_defined=lambda name: True):
        """`report` gets each error and warning. `is_defined` knows the preprocessor's variables."""
        self.names = Names()
        self.scope = Scope(self.names, is_defined)
        self.report, self.show_warnings, self.checks_order = report, True, True
        self.headroom, self.errors, self.warnings = self.scope.headroom, self.scope.errors, self.scope.warnings
        self.location, self.text, self.resolved, self.shortcuts = Location("", 0), "", {}, {}
        self.abandon_module()

    def add(self, statement):
        """Compile the module's next statement. A directive is returned; an executable statement joins the body."""
        self.text, self.location = <tuple>statement
        directive = None
        try:
            directive = self.add_text(self.text, self.location)
        except (SourceError, RecursionError) as error:
            self.note(error)
        if not self.is_clean(self.text, self.location) or directive is None:
            return None
        handler = None if self.scope.uses else self.shortcuts.get(type((<tuple>directive)[0]))
        if handler is None:
            return directive
        handler((<tuple>directive)[0], self.location)

    def finish_module(self, location):
        """The module's executable statements. `location` is that of the instruction which ends it."""
        while self.suspended:
            self.fail(SourceError("#inside without #endinside"), location)
            self.blocks, self.stage = self.suspended.pop()
        cdef Blocks blocks = self.blocks
        self.start_body()
        self.text = ""
        return self.finish(blocks, location)

    def abandon_module(self):
        """Forget the statements since the last module, and all faults. What they have declared stays."""
        self.start_body()
        self.suspended, self.failures, self.explained = [], 0, [0, 0]
        self.names.undeclared.clear()
        self.errors.clear()
        self.warnings.clear()

    def take_declarations(self):
        """Those that are new or changed since the last call. Any statement may declare, through AutoDeclare."""
        return self.names.take_news()

    def fail(self, error, location):
        """Report and count a faulty statement, also one that the session found fault with."""
        error.location = error.location or location
        self.tell(error, self.text if error.location is self.location else "", False)
        self.failures += 1

    # For the preprocessor. Each gives None after an error.

    def formula(self, str text, location):
        node = None
        try:
            node = self.scope.formula(self.tidied(text))
        except (SourceError, RecursionError) as error:
            self.note(error)
        return node if self.is_clean(text, location) else None

    def assignment(self, str text, location):
        """`#$x = 1;` has the text "$x = 1", and gives an AssignDollar."""
        statement = None
        try:
            statement = record3(Statement, self.resolve(text, False).action, location, text)
        except (SourceError, RecursionError) as error:
            self.note(error)
        return statement if self.is_clean(text, location) else None

    def open_inside(self, dollars, location):
        """`#inside $a,$b`: the statements added from here to `close_inside` are its body, not the module's."""
        self.suspended.append((self.blocks, self.stage))
        self.start_body()
        self.add(SourceStatement(f"inside {dollars}", location))

    def close_inside(self, location):
        """`#endinside` gives the Inside statement, to be run once."""
        if not self.suspended:
            self.fail(SourceError("#endinside without #inside"), location)
            return None
        self.add(SourceStatement("endinside", location))
        body = self.finish(self.blocks, location)
        self.blocks, self.stage = self.suspended.pop()
        return body[0] if body and not self.failures else None

    cdef int start_body(self) except -1:
        self.blocks, self.stage = Blocks(self.headroom), 0
        return 0

    cdef tuple finish(self, Blocks blocks, location):
        unclosed = blocks.unclosed()
        for opening in unclosed:
            block = opening.action.block
            # FORM blames a line only for this one.
            place = self.location if block == "repeat" else None
            fault = new_fault(SourceError(f"End{block} statement missing for the {block} at {opening.location}", place),
                              opening.text)
            fault.location, fault.span = opening.location, None
            self.report(fault)
        if unclosed:
            self.failures += 1
            return ()
        try:
            return blocks.finish()
        except SourceError as error:
            self.fail(error, location)
            return ()

    cdef object add_text(self, str text, location):
        cdef Resolved resolved = self.resolve(text, True)
        if resolved.role == ONE_LINE:
            return self.add_one_line(resolved, text, location)
        return self.add_resolved(resolved, text, location)

    cdef object add_resolved(self, Resolved resolved, str text, location):
        if resolved.action is None:
            return None
        statement = record3(Statement, resolved.action, location, text)
        if resolved.role == DIRECTIVE:
            return statement
        self.blocks.add(statement, resolved.role)
        return None

    cdef object add_one_line(self, Resolved resolved, str text, location):
        """`if (c) repeat id x = y`: the blocks close after the last statement."""
        cdef list closings = []
        try:
            while resolved.role == ONE_LINE:
                head, rest = resolved.action
                self.blocks.add(record3(Statement, head, location, text), role_of(head))
                closings.append(record3(Statement, CLOSINGS[head.block], location, text))
                if len(closings) == SHALLOW:  # each copies the rest of the text, so refuse too many at once
                    self.headroom.allow(SHALLOW + sum(map(rest.lower().count, ("if(", "while(", "repeat"))), "Blocks")
                text = rest
                resolved = self.resolve(text, True)
            return self.add_resolved(resolved, text, location)
        finally:
            for closing in reversed(closings):
                self.blocks.add(closing, role_of(closing.action))

    cdef str tidied(self, str text):
        if len(text) > SHALLOW:
            self.headroom.allow(deepest(text), "Brackets")
        return tidy(text)

    cdef Resolved resolve(self, str text, bint in_module):
        cdef Resolved resolved = self.recall(text)
        if resolved is not None:
            if in_module:
                self.advance(resolved.start)
            return resolved
        resolved = Resolved.__new__(Resolved)
        cdef str rest = self.tidied(text)
        cdef Py_ssize_t end = name_end(rest, 0)
        resolved.start = <Start>STARTS.get(rest[:end] if end else rest[:1])
        if resolved.start is None:
            rest = rest.lstrip(",")
            if not rest:
                return resolved
            resolved.start, rest = start_of(rest)
        else:
            rest = after_keyword(rest, end)
        if in_module:
            self.advance(resolved.start)
        cdef long one_offs = self.names.one_offs
        self.scope.uses.clear()
        self.scope.reusable = True
        resolved.action = resolved.start.resolver(rest, self.scope)
        resolved.role = role_of(resolved.action)
        # Reusing a statement skips its resolver, which is right only if running it again would have no effect.
        if (self.scope.reusable and len(text) <= LONGEST_REMEMBERED and not (self.errors or self.warnings)
                and one_offs == self.names.one_offs and self.resolved_changes == self.names.changes):
            resolved.uses = tuple(self.scope.uses.items()) if self.scope.uses else ()
            self.resolved[text] = resolved
            self.resolved_size += len(text)
        return resolved

    cdef Resolved recall(self, str text):
        cdef long changes = self.names.changes
        if self.resolved_changes != changes or self.resolved_size > MOST_REMEMBERED_TEXT:
            self.resolved.clear()
            self.resolved_size, self.resolved_changes = 0, changes
        cdef Resolved known = self.resolved.get(text) if len(text) <= LONGEST_REMEMBERED else None
        if known is not None:
            for name, variable in known.uses:
                if self.names.find(name) != variable:
                    return None
        return known

    cdef int advance(self, Start start) except -1:
        """The statement is still resolved when out of order, so that the names it declares cause no more errors."""
        if self.stage > start.latest and self.checks_order:
            self.errors.append(SourceError(
                f"{start.category} out of order. The order in a module is: declarations, specifications,"
                " definitions, statements, output control statements"))
        elif self.stage < start.stage:
            self.stage = start.stage
        return 0

    cdef int note(self, error) except -1:
        if isinstance(error, RecursionError):
            error = SourceError("The statement is nested too deeply")
        self.errors.append(error)
        return 0

    cdef int tell(self, error, str text, bint is_warning) except -1:
        """Only the first errors, and the first warnings, are explained; a long statement counts for many."""
        is_explained = self.explained[is_warning] < MOST_EXPLAINED
        self.explained[is_warning] += 1 + len(text) // 100_000
        self.report(new_fault(error, text, is_warning) if is_explained else brief_fault(error, is_warning))
        return 0

    cdef bint is_clean(self, str text, location) except -1:
        """Report what the statement has left in the scope. Returns whether there was no error."""
        if self.warnings:
            for message in self.warnings if self.show_warnings else ():
                self.tell(SourceError(f"Warning: {message}", location), text, True)
            self.warnings.clear()
        if not self.errors:
            return True
        errors = [error for error in self.errors if not isinstance(error, ReportedError)]
        self.errors.clear()
        for error in errors:
            error.location = error.location or location
            self.tell(error, text, False)
        self.failures += len(errors) > 0
        return False
