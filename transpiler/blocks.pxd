from formc.transpiler.nesting cimport Headroom

# What an action's class means to the compiler. From PLAIN on, it joins the body.
cdef enum Role:
    DIRECTIVE, ONE_LINE, OPENING, DIVIDER, CLOSING
    PLAIN, LABEL, BREAK, GOTO
    JUMPING  # it has `jumps`
    JOINING  # it has `joined`, `after_environment` and `jumps`

cdef int role_of(action) except -1


# The statements from an Opening or a Divider up to the next marker of that block.
cdef class Section:
    cdef object marker  # a Statement
    cdef str block
    cdef list statements
    cdef Section earlier  # of the same block
    cdef Section outer  # the one that its block stands in
    cdef Section environment  # the innermost one around it that works on other terms than its surroundings
    cdef long depth


cdef class Blocks:
    cdef Headroom headroom
    cdef Section current
    cdef bint is_too_deep
    cdef object last_inside  # the last action of the environment that has just been closed
    cdef dict labels  # each with its environment
    cdef list jumps

    cdef int add(self, statement, int role) except -1
    cdef list unclosed(self)  # the Openings that still lack their Closing
    cdef tuple finish(self)

    cdef int start_section(self, marker, Section outer, Section earlier) except -1
    cdef Section enclosing(self, str block)
    cdef int check_innermost(self, str block, str keyword) except -1
    cdef int close(self, str block) except -1
    cdef int join(self, statement) except -1
    cdef int note_control(self, statement, int role) except -1
