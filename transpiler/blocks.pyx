"""Nesting a module's flat run of executable statements into blocks.

The statements that shape blocks resolve to `ir.markers`. `if (c); a; else; b; endif;` arrives as
Opening("if", c), a, Divider("if", "else"), b, Closing("if") and leaves as If(c, (a,), (b,)).
"""

cimport cython

from formc.transpiler.records cimport record3

from formc.transpiler.ir.flow import Break, Case, Goto, If, Label, Statement, Switch, Term
from formc.transpiler.ir.markers import Closing, Divider, OneLine, Opening
from formc.transpiler.source import SourceError

cdef frozenset ENVIRONMENTS = frozenset(("argument", "inside", "term"))
cdef dict ROLES = {
    OneLine: ONE_LINE, Opening: OPENING, Divider: DIVIDER, Closing: CLOSING, Label: LABEL, Break: BREAK, Goto: GOTO,
}


cdef int role_of(action) except -1:
    kind = type(action)
    if kind not in ROLES:
        ROLES[kind] = (
            DIRECTIVE if hasattr(kind, "directive") else JOINING if hasattr(kind, "joined")
            else JUMPING if hasattr(kind, "jumps") else PLAIN)
    return ROLES[kind]


cdef inline object action_of(statement):
    return (<tuple>statement)[0]


cdef inline object with_action(statement, action):
    return record3(Statement, action, (<tuple>statement)[1], (<tuple>statement)[2])


@cython.trashcan(True)
cdef class Section:
    pass


cdef class Blocks:
    def __cinit__(self, Headroom headroom):
        self.headroom, self.labels, self.jumps = headroom, {}, []
        self.current = Section.__new__(Section)
        self.current.statements = []

    cdef int add(self, statement, int role) except -1:
        action = action_of(statement)
        last_inside, self.last_inside = self.last_inside, None
        if role == OPENING:
            return self.start_section(statement, self.current, None)
        if role == DIVIDER:
            self.check_innermost(action.block, action.keyword)
            if self.current.earlier is not None and action_of(self.current.marker).keyword == "else":
                raise SourceError(f"{action.keyword.capitalize()} statement after else")
            return self.start_section(statement, self.current.outer, self.current)
        if role == CLOSING:
            if action.block in ENVIRONMENTS and self.current.statements:
                self.last_inside = last_inside or action_of(self.current.statements[len(self.current.statements) - 1])
            return self.close(action.block)
        if role != PLAIN:
            self.note_control(statement, role)
        if role != JOINING:
            self.current.statements.append(statement)
        elif last_inside is not None:
            self.current.statements.append(with_action(statement, action.after_environment(last_inside)))
        else:
            self.join(statement)
        return 0

    cdef list unclosed(self):
        cdef list openings = []
        cdef Section section = self.current
        while section.outer is not None:
            openings.append(first_of(section).marker)
            section = section.outer
        return openings[::-1]

    cdef tuple finish(self):
        for label, environment, location in self.jumps:
            if label not in self.labels:
                raise SourceError(f"Label {label} missing", location)
            if self.labels[label] is not environment:
                raise SourceError(
                    "A jump into or out of argument, inside or a stage of term is not supported", location)
        return tuple(self.current.statements)

    cdef int start_section(self, marker, Section outer, Section earlier) except -1:
        cdef Section section = Section.__new__(Section)
        section.marker, section.block, section.statements = marker, action_of(marker).block, []
        section.outer, section.earlier = outer, earlier
        section.environment = outer if outer.block in ENVIRONMENTS else outer.environment
        section.depth = (earlier if earlier is not None and section.block == "if" else outer).depth + 1
        self.current = section
        if not self.is_too_deep:
            self.is_too_deep = True  # if it is, then once is enough to say so
            self.headroom.allow(section.depth, "Blocks")
            self.is_too_deep = False
        return 0

    cdef Section enclosing(self, str block):
        cdef Section section = self.current
        while section is not None and section.block != block:
            section = section.outer
        return section

    cdef int check_innermost(self, str block, str keyword) except -1:
        if self.current.block == block:
            return 0
        if self.enclosing(block) is not None:
            raise SourceError(f"Illegal nesting: {keyword} inside an open {self.current.block}")
        raise SourceError(f"{keyword.capitalize()} statement without corresponding {block}")

    cdef int close(self, str block) except -1:
        cdef Section section = self.current
        if section.block == block:
            self.current = section.outer
            if not self.is_too_deep:
                self.current.statements.append(assembled(section))
            return 0
        try:
            return self.check_innermost(block, f"end{block}")
        finally:  # a wrongly nested block is closed too, so that one mistake is one error
            if self.enclosing(block) is not None:
                while section.outer.block != block:
                    section = section.outer
                section.outer = section.outer.outer

    cdef int join(self, statement) except -1:
        cdef list statements = self.current.statements
        previous = statements[len(statements) - 1] if statements else None
        action = action_of(statement).joined(previous and previous.action)
        if previous is None:
            statements.append(with_action(statement, action))
        else:
            statements[len(statements) - 1] = Statement(action, previous.location, f"{previous.text}; {statement.text}")
        return 0

    cdef int note_control(self, statement, int role) except -1:
        action = action_of(statement)
        environment = self.current if self.current.block in ENVIRONMENTS else self.current.environment
        if role == LABEL:
            if action.name in self.labels:
                raise SourceError(f"Label {action.name} defined more than once")
            self.labels[action.name] = environment
        elif role == BREAK:
            if self.enclosing("switch") is None:
                raise SourceError("Break statement without corresponding switch")
        else:
            for label in (action.name,) if role == GOTO else action.jumps:
                self.jumps.append((label, environment, statement.location))
        return 0


cdef Section first_of(Section section):
    while section.earlier is not None:
        section = section.earlier
    return section


cdef object assembled(Section last):
    if last.block == "if":
        return assembled_if(last)
    cdef Section section = last
    cdef list later = []
    while section.earlier is not None:
        later.append((action_of(section.marker).value, tuple(section.statements)))
        section = section.earlier
    later.reverse()
    head = action_of(section.marker).head
    if section.block == "switch":  # nothing can reach what stands before the first case
        action = Switch(head, tuple([Case(*case) for case in later]))
    elif section.block == "term":
        action = Term((tuple(section.statements), *[body for _, body in later]))
    else:
        action = head._replace(body=tuple(section.statements))
    return with_action(section.marker, action)


cdef object assembled_if(Section section):
    cdef tuple otherwise = (), marker
    while section is not None:
        marker = <tuple>action_of(section.marker)
        condition = marker[len(marker) - 1]
        if condition is None:
            otherwise = tuple(section.statements)
        else:
            otherwise = (with_action(section.marker, record3(If, condition, tuple(section.statements), otherwise)),)
        section = section.earlier
    return otherwise[0]
