"""What a program has declared and set, in the form that steps read."""

from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from formc.runtime.core.memory cimport reserve
from formc.runtime.core.terms cimport (
    FIRST_DUMMY, FIRST_INDEX, FIRST_VECTOR, FUNCTION, GAMMA5, IMAGINARY_UNIT, INDEX, INTEGER, LARGEST_SIMPLE,
    NONCOMMUTING, SYMBOL, TENSOR, VECTOR, simple,
)

from _thread import RLock
from importlib import import_module

from formc.runtime.errors import RunError, StatementError

cdef word UNLIMITED = 0x7FFFFFFF

SYMMETRIES = {
    "": NO_SYMMETRY, "symmetric": SYMMETRIC, "antisymmetric": ANTISYMMETRIC, "cyclic": CYCLIC,
    "rcyclic": REVERSE_CYCLIC,
}
SORT_MODES = {"lowfirst": LOW_FIRST, "highfirst": HIGH_FIRST, "powerfirst": POWER_FIRST}

# The functions that the runtime writes by itself, by rank: name, flags and evaluator.
OWN_FUNCTIONS = {
    19: ("d_", TENSOR, ""),
    20: ("exp_", NONCOMMUTING, "algebra.powers:Power"),
    21: ("denom_", NONCOMMUTING, "algebra.powers:Denominator"),
    23: ("g_", TENSOR | NONCOMMUTING, "gamma.builtins:GammaString"),
    37: ("e_", TENSOR, ""),
}

cdef dict CLASSES = {}
cdef object IMPORTING = RLock()


def runtime_class(str module, str name):
    """A class below `formc.runtime`, or None if there is no such class."""
    known = CLASSES.get((module, name))
    if known is not None:
        return known
    path = f"formc.runtime.{module}"
    try:
        with IMPORTING:  # modules import each other, and a second thread could meet one half made
            known = CLASSES[module, name] = getattr(import_module(path), name, None)
    except ModuleNotFoundError as error:
        if not path.startswith(error.name):
            raise
    return known


cdef int extend(void* array, size_t* capacity, size_t needed, size_t item_size) except -1:
    cdef size_t old = capacity[0]
    reserve(array, capacity, needed, item_size)
    memset((<char**>array)[0] + old * item_size, 0, (capacity[0] - old) * item_size)
    return 0


cdef bint store(list declarations, declaration) except -1:
    """Returns whether it replaces one that differs."""
    declarations.extend([None] * (declaration.rank + 1 - len(declarations)))
    old = declarations[declaration.rank]
    declarations[declaration.rank] = declaration
    return old is not None and old != declaration


cdef word limit(value, word otherwise) except? -1:
    return otherwise if value is None else max(-UNLIMITED, min(value, UNLIMITED))


cdef class Environment:
    def __cinit__(self):
        self.symbol_declarations, self.vector_declarations, self.index_declarations = [], [], []
        self.function_declarations, self.dollar_declarations, self.expression_declarations = [], [], []
        self.expressions, self.redefined, self.shared, self.evaluators = {}, {}, {}, {}
        self.default_index.dimension = simple(INTEGER, 4)
        self.fixed_indices = 128
        extend(&self.symbols, &self.symbol_capacity, 1, sizeof(SymbolInfo))
        self.symbols[<int>IMAGINARY_UNIT] = SymbolInfo(-UNLIMITED, UNLIMITED, -2)
        extend(&self.functions, &self.function_capacity, max(OWN_FUNCTIONS) + 1, sizeof(FunctionInfo))
        for rank, (name, flags, _) in OWN_FUNCTIONS.items():
            self.functions[rank] = FunctionInfo(
                rank << 1 | flags, ANTISYMMETRIC if name == "e_" else NO_SYMMETRY, 0, UNLIMITED, name == "e_", NULL)

    def __dealloc__(self):
        for number in range(self.dollar_capacity):
            free(self.dollars[number].words)
            free(self.dollars[number].factors)
        free(self.symbols)
        free(self.functions)
        free(self.indices)
        free(self.dollars)
        free(self.metric)

    def declare(self, declaration):
        """Take one of the IR's declarations, new or changed."""
        getattr(self, f"_declare_{type(declaration).__name__.lower()}")(declaration)

    def _declare_symbol(self, symbol):
        self.revision += store(self.symbol_declarations, symbol)
        if symbol.rank != IMAGINARY_UNIT:
            extend(&self.symbols, &self.symbol_capacity, symbol.rank + 1, sizeof(SymbolInfo))
            self.symbols[symbol.rank] = SymbolInfo(
                limit(symbol.lowest, -UNLIMITED), limit(symbol.highest, UNLIMITED), symbol.cycle)
            self.has_cycles |= symbol.cycle != 0
            self.has_power_limits |= symbol.lowest is not None or symbol.highest is not None

    def _declare_vector(self, vector):
        store(self.vector_declarations, vector)

    def _declare_index(self, index):
        self.revision += store(self.index_declarations, index)
        extend(&self.indices, &self.index_capacity, index.rank + 1, sizeof(IndexInfo))
        self.indices[index.rank] = self._dimensions(index)

    def _declare_dimension(self, dimension):
        self.default_index = self._dimensions(dimension)
        self.shared["dimension"] = dimension

    def _dimensions(self, declaration):
        extra = declaration.extra_dimension
        return IndexInfo(self.simple_argument(declaration.dimension), self.simple_argument(extra) if extra else 0)

    def _declare_function(self, function):
        if store(self.function_declarations, function):
            self.revision += 1
            if self.function_declarations[function.rank].name != self.evaluators.get(function.rank, (None,))[0]:
                self.set_evaluator(function.rank, None)
        if function.rank in OWN_FUNCTIONS:
            return
        extend(&self.functions, &self.function_capacity, function.rank + 1, sizeof(FunctionInfo))
        cdef FunctionInfo* info = &self.functions[function.rank]
        info.code = function.rank << 1 | (TENSOR if function.tensor else 0)
        info.code |= 0 if function.commuting else NONCOMMUTING
        info.symmetry = SYMMETRIES[function.symmetry]
        info.fewest = limit(function.fewest, 0)
        info.most = limit(function.most, UNLIMITED)
        info.restricted = info.symmetry != NO_SYMMETRY or info.fewest > 0 or info.most < UNLIMITED
        if function.commutes_with:
            commutation = runtime_class("algebra.commuting", "Commutation")
            self.set_evaluator(function.rank, commutation(function.commutes_with))
        elif type(self.evaluator(function.rank)).__name__ == "Commutation":
            self.set_evaluator(function.rank, None)

    def _declare_dollar(self, dollar):
        store(self.dollar_declarations, dollar)
        extend(&self.dollars, &self.dollar_capacity, dollar.rank + 1, sizeof(Dollar))

    def _declare_expressionname(self, name):
        store(self.expression_declarations, name)

    def set_sort_mode(self, str name):
        self.sort_mode = SORT_MODES[name]

    def set_metric(self, size_t index, word value):
        """Give d_(index,index) a value, as FixIndex does."""
        reserve(&self.metric, &self.metric_capacity, index + 1, sizeof(word))
        while self.metric_size <= index:
            self.metric[self.metric_size] = 1
            self.metric_size += 1
        self.metric[index] = value
        self.revision += 1

    def set_evaluator(self, word rank, evaluator):
        """Have an Evaluator look at each occurrence of a function, as for a table. None ends that."""
        self.functions[rank].evaluator = NULL if evaluator is None else <void*>evaluator
        if evaluator is None:
            self.evaluators.pop(rank, None)
        else:
            name = OWN_FUNCTIONS[rank][0] if rank in OWN_FUNCTIONS else self.function_declarations[rank].name
            self.evaluators[rank] = (name, evaluator)

    def evaluator(self, word rank):
        return self.evaluators.get(rank, (None, None))[1]

    cpdef word function_code(self, word rank) except -1:
        if self.functions[rank].evaluator == NULL:
            if rank in OWN_FUNCTIONS:
                name, _, path = OWN_FUNCTIONS[rank]
            else:
                name, path = self.function_declarations[rank].name, self.function_declarations[rank].evaluator
            if path:
                evaluator = runtime_class(*path.split(":"))
                if evaluator is None:
                    raise StatementError(f"The function {name} is not supported")
                self.set_evaluator(rank, evaluator(self))
        return self.functions[rank].code

    cpdef word simple_argument(self, node) except? -1:
        kind, value = node[0], node[1]
        if kind == "number":
            return simple(INTEGER, value) if -LARGEST_SIMPLE <= value <= LARGEST_SIMPLE else 0
        if kind == "symbol":
            return simple(SYMBOL, value)
        if kind == "vector":
            return simple(VECTOR, FIRST_VECTOR + <word>value)
        if kind == "index":
            return simple(INDEX, FIRST_INDEX + <word>value)
        if kind == "chirality":
            return simple(INDEX, GAMMA5 + 5 - <word>value)
        if kind == "dummy":
            self.has_dummies = True
            return simple(INDEX, FIRST_DUMMY + <word>value)
        if kind == "function" and not node[2]:
            return simple(FUNCTION, self.function_code(value))
        return 0

    cdef int assign_dollar(self, word number, const word* start, const word* end, bint is_field) except -1 nogil:
        cdef Dollar* dollar = &self.dollars[number]
        reserve(&dollar.words, &dollar.capacity, end - start + 1, sizeof(word))
        memcpy(dollar.words, start, (end - start) * sizeof(word))
        dollar.length = end - start
        dollar.defined = True
        dollar.assignments += 1
        dollar.is_field = is_field
        dollar.factor_count = dollar.factors_length = 0
        return 0

    cdef int read_dollar(self, word number, Span* value) except -1 nogil:
        if not self.dollars[number].defined:
            with gil:
                raise RunError(f"${self.dollar_declarations[number].name.lstrip('$')} has no value")
        value.start = self.dollars[number].words
        value.end = value.start + self.dollars[number].length
        return 0

    def dollar(self, word number):
        """The words of a $-variable's value, as bytes; None if it has none."""
        cdef Dollar* dollar = &self.dollars[number]
        return (<char*>dollar.words)[:dollar.length * sizeof(word)] if dollar.defined else None

    def set_dollar(self, word number, bytes value, bint is_field=False):
        cdef const word* start = <const word*><const char*>value
        self.assign_dollar(number, start, start + len(value) // sizeof(word), is_field)

    cdef const IndexInfo* index_info(self, word slot) noexcept nogil:
        if slot < FIRST_INDEX:
            return NULL
        return &self.indices[slot - FIRST_INDEX] if slot < FIRST_DUMMY else &self.default_index
