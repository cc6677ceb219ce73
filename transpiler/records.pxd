# Making and reading the IR's named tuples without a call into Python.

cdef extern from *:
    """
    /* Records form no cycles, so the collector is never told of them: it would walk millions. */
    static PyObject *formc_record(PyObject *type, Py_ssize_t size, PyObject *a, PyObject *b, PyObject *c, PyObject *d) {
        PyObject *fields[4] = {a, b, c, d};
        PyTupleObject *record = PyObject_GC_NewVar(PyTupleObject, (PyTypeObject *)type, size);
        if (record == NULL) return NULL;
    #if PY_VERSION_HEX >= 0x030E0000
        record->ob_hash = -1;
    #endif
        while (size--) record->ob_item[size] = Py_NewRef(fields[size]);
        return (PyObject *)record;
    }
    """
    object new_record "formc_record"(object kind, Py_ssize_t size, object a, object b, object c, object d)


cdef inline object record3(object kind, object first, object second, object third):
    return new_record(kind, 3, first, second, third, None)


cdef inline object record4(object kind, object first, object second, object third, object fourth):
    return new_record(kind, 4, first, second, third, fourth)


# The fields of a Node.
cdef inline str kind_of(object node):
    return <str>(<tuple>node)[0]


cdef inline object value_of(object node):
    return (<tuple>node)[1]


cdef inline tuple parts_of(object node):
    return <tuple>(<tuple>node)[2]
