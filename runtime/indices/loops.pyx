"""ReplaceLoop and findloop. Functions are the vertices of a graph, and the indices that they share its edges.

Of several loops of one size, the first in the search is taken. The order of the search is what the pruning of
loose ends leaves behind; it was fitted to FORM's choices.
"""

from formc.runtime.algebra.expansion cimport emit
from formc.runtime.core.environment cimport ANTISYMMETRIC
from formc.runtime.core.memory cimport fail, word
from formc.runtime.core.numbers cimport Number, small_number
from formc.runtime.core.steps cimport BRANCH, CONSUMED, PASS, Step
from formc.runtime.core.terms cimport (
    CHANGED, FIRST_INDEX, INDEX, INTEGER, MINUS_VECTOR, TENSOR, VECTOR, Term, argument_end, contents, count_arguments,
    factor_end, function_bit, function_rank, tag_of, value_of,
)
from formc.runtime.core.worker cimport (
    Worker, allocate, check_limits, close_factor, open_factor, put, put_argument, put_number, put_words,
)
from formc.runtime.indices.operands cimport Operand, operand_of, read_operand
from formc.runtime.indices.slots cimport is_summed

cdef enum:
    MANY_VERTICES = 8  # from here on FORM prunes only once, keeps the order of indices, and counts all arguments

cdef struct Vertex:
    const word* function
    word* edges  # its arguments that may be links in a loop
    Vertex** neighbours  # where each of them leads, or NULL
    long degree
    long others  # how many of its arguments are not summed indices
    word entry  # the indices by which the loop comes and goes; 0 if it is not in the loop
    word exit
    Vertex* following

cdef struct Graph:
    Vertex* vertices
    long count
    Vertex* first  # of the loop


cdef inline Vertex* find_neighbour(const Graph* graph, const Vertex* vertex, word edge) noexcept nogil:
    cdef Vertex* other = graph.vertices
    cdef long position
    while other < graph.vertices + graph.count:
        for position in range(other.degree):
            if other.edges[position] == edge and other != vertex:
                return other
        other += 1
    return NULL


cdef void drop_loose_edges(const Graph* graph, Vertex* vertex, bint keeps_order) noexcept nogil:
    cdef long position = 0, later
    while position < vertex.degree:
        if find_neighbour(graph, vertex, vertex.edges[position]) != NULL:
            position += 1
            continue
        vertex.degree -= 1
        if keeps_order:
            for later in range(position, vertex.degree):
                vertex.edges[later] = vertex.edges[later + 1]
        else:
            vertex.edges[position] = vertex.edges[vertex.degree]


cdef void prune(Graph* graph) noexcept nogil:
    cdef bint is_large = graph.count >= MANY_VERTICES
    cdef long before, position
    cdef Vertex* vertex
    while True:
        before, position = graph.count, 0
        while position < graph.count:
            vertex = &graph.vertices[position]
            drop_loose_edges(graph, vertex, is_large)
            if vertex.degree + (vertex.others if is_large else 0) < 2:
                graph.count -= 1
                vertex[0] = graph.vertices[graph.count]
            else:
                position += 1
        if is_large or graph.count == before:
            return


cdef int link(Graph* graph, Worker w) except -1 nogil:
    cdef Vertex* vertex = graph.vertices
    cdef long position
    while vertex < graph.vertices + graph.count:
        vertex.neighbours = <Vertex**>allocate(w, vertex.degree * sizeof(Vertex*))
        for position in range(vertex.degree):
            vertex.neighbours[position] = find_neighbour(graph, vertex, vertex.edges[position])
        vertex += 1
    return 0


cdef int close_loop(const Graph* graph, Vertex* vertex, word entry, long missing, Worker w) except -1 nogil:
    """Whether the path, having come here by `entry`, can return to its start through `missing` more vertices."""
    cdef long position
    check_limits(w)
    vertex.entry = entry
    for position in range(vertex.degree):
        vertex.exit, vertex.following = vertex.edges[position], vertex.neighbours[position]
        if vertex.exit == entry or vertex.following == NULL:
            continue
        if missing == 0:
            if vertex.exit == graph.first.entry:
                vertex.following = NULL
                return True
        elif vertex.following.entry == 0 and close_loop(graph, vertex.following, vertex.exit, missing - 1, w):
            return True
    vertex.entry = 0
    return False


cdef int find_loop(Graph* graph, long size, word included, Worker w) except -1 nogil:
    cdef long position
    graph.first = graph.vertices
    while graph.first < graph.vertices + graph.count:
        for position in range(graph.first.degree):
            if graph.first.neighbours[position] != NULL and included in (0, graph.first.edges[position]):
                if close_loop(graph, graph.first, graph.first.edges[position], size - 1, w):
                    return True
        graph.first += 1
    return False


cdef class FindLoop(Step):
    """As a condition, it passes the terms that have a loop."""
    cdef word code
    cdef long arguments, smallest, largest
    cdef Operand included
    cdef bint has_included

    def prepare(self, action, chain):
        self.read_search(action.search, chain.environment)

    cdef read_search(self, search, environment):
        self.code = environment.function_code(search.function)
        self.arguments, self.smallest, self.largest = search.arguments, search.smallest, search.largest
        self.has_included = search.included is not None
        if self.has_included:
            self.included = operand_of(search.included, environment)

    cdef inline bint is_vertex(self, const word* factor) noexcept nogil:
        return factor[0] == self.code and count_arguments(contents(factor), factor_end(factor)) == self.arguments

    cdef int read_graph(self, const Term* term, Graph* graph, Worker w) except -1 nogil:
        cdef const word* factor = term.body
        cdef const word* argument
        cdef word* edges
        cdef long degree
        cdef size_t most = (term.end - term.body) // (self.arguments + 2)
        graph.vertices, graph.count = <Vertex*>allocate(w, most * sizeof(Vertex)), 0
        while factor < term.end:
            if self.is_vertex(factor):
                edges, argument = w.top, contents(factor)
                while argument < factor_end(factor):
                    if tag_of(argument[0]) == INDEX and is_summed(value_of(argument[0]), w):
                        put(w, argument[0])
                    argument = argument_end(argument)
                degree = w.top - edges
                graph.vertices[graph.count] = Vertex(factor, edges, NULL, degree, self.arguments - degree, 0, 0, NULL)
                graph.count += 1
            factor = factor_end(factor)
        return 0

    cdef int search(self, const Term* term, Graph* graph, Worker w) except -1 nogil:
        cdef word included = read_operand(&self.included, w) if self.has_included else 0
        cdef long size
        if self.has_included and (tag_of(included) != INDEX or value_of(included) < FIRST_INDEX):
            return fail("The index to include in a loop must be a summable one")
        self.read_graph(term, graph, w)
        if graph.count < self.smallest:
            return False
        prune(graph)
        link(graph, w)
        for size in range(self.smallest, min(self.largest, graph.count) + 1):
            if find_loop(graph, size, included, w):
                return True
        return False

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* mark = w.top
        cdef Graph graph
        cdef bint found = self.search(term, &graph, w)
        w.top = mark
        return PASS if found else BRANCH


cdef bint put_function_legs(const Vertex* vertex, Worker w) noexcept nogil:
    """Append the arguments that are not links. Returns whether bringing the links to the front is odd."""
    cdef const word* argument = contents(vertex.function)
    cdef bint entered = False, left = False
    cdef long legs = 0, exchanges = 0
    while argument < factor_end(vertex.function):
        if argument[0] == vertex.entry and not entered:
            entered, exchanges = True, exchanges + legs + left
        elif argument[0] == vertex.exit and not left:
            left, exchanges = True, exchanges + legs
        else:
            put_argument(w, argument)
            legs += 1
        argument = argument_end(argument)
    return exchanges % 2


cdef inline bint exchange_to(word* place, word argument) noexcept nogil:
    cdef word* source = place
    while source[0] != argument:
        source += 1
    source[0], place[0] = place[0], argument
    return source != place


cdef bint put_tensor_legs(const Vertex* vertex, Worker w) noexcept nogil:
    """The same for a tensor, whose links change places with its first two slots."""
    cdef word* slots = w.top
    put_words(w, contents(vertex.function), factor_end(vertex.function))
    cdef bint is_odd = exchange_to(slots, vertex.entry)
    is_odd ^= exchange_to(slots + 1, vertex.exit)
    w.top -= 2
    while slots < w.top:
        slots[0] = slots[2]
        slots += 1
    return is_odd


cdef bint is_in_loop(const Graph* graph, const word* factor) noexcept nogil:
    cdef const Vertex* vertex = graph.first
    while vertex != NULL and vertex.function != factor:
        vertex = vertex.following
    return vertex != NULL


cdef class ReplaceLoop(FindLoop):
    cdef word result

    def prepare(self, action, chain):
        self.read_search(action.search, chain.environment)
        self.result = chain.environment.function_code(action.result)
        self.needs = function_bit(self.code)

    cdef int put_result(self, const Graph* graph, Worker w) except -1 nogil:
        cdef word* function = open_factor(w, self.result)
        cdef const Vertex* vertex = graph.first
        cdef bint is_odd = False
        cdef Number minus = small_number(-1)
        cdef long position
        while vertex != NULL:
            is_odd ^= put_tensor_legs(vertex, w) if self.code & TENSOR else put_function_legs(vertex, w)
            vertex = vertex.following
        close_factor(w, function)
        for position in range(2, function[1] if self.result & TENSOR else 0):
            if tag_of(function[position]) not in (INTEGER, VECTOR, MINUS_VECTOR, INDEX):
                return fail("Illegal attempt to use a non-index-like argument in a tensor in ReplaceLoop statement")
        if is_odd and w.environment.functions[function_rank(self.code)].symmetry == ANTISYMMETRIC:
            put_number(w, &minus)
        return 0

    cdef int apply(self, Term* term, Worker w) except -1 nogil:
        cdef word* mark = w.top
        cdef const word* factor = term.body
        cdef Graph graph
        cdef bint is_placed = False
        if not self.search(term, &graph, w):
            w.top = mark
            return PASS
        cdef word* start = w.top
        while factor < term.end:
            if not is_in_loop(&graph, factor):
                put_words(w, factor, factor_end(factor))
            elif not is_placed:
                self.put_result(&graph, w)
                is_placed = True
            factor = factor_end(factor)
        emit(start, &term.coefficient, CHANGED, self.next, w)
        w.top = mark
        return CONSUMED
