"""Open the FLINT inside python-flint, without importing that package or exposing its symbols to others."""

from posix.dlfcn cimport RTLD_LAZY, RTLD_LOCAL, dlerror, dlopen, dlsym

import os
from importlib.machinery import EXTENSION_SUFFIXES, PathFinder

# The structures in this folder's .pxd files hold for these releases.
KNOWN_VERSIONS = ("3.6.",)


cdef void* open_flint() except NULL:
    spec = PathFinder.find_spec("flint")
    if spec is None or not spec.submodule_search_locations:
        raise ImportError("formc needs python-flint; install it with pip")
    stem = os.path.join(spec.submodule_search_locations[0], "types", "fmpz")
    path = next((stem + suffix for suffix in EXTENSION_SUFFIXES if os.path.exists(stem + suffix)), stem)
    cdef void* handle = dlopen(os.fsencode(path), RTLD_LAZY | RTLD_LOCAL)
    if handle == NULL:
        raise ImportError(f"formc cannot open FLINT: {os.fsdecode(<bytes>dlerror())}")
    return handle


cdef void* library = open_flint()


cdef int bind(void* slot, str name) except -1:
    cdef void* address = dlsym(library, name.encode())
    if address == NULL:
        raise ImportError(f"the FLINT in python-flint lacks {name}")
    (<void**>slot)[0] = address
    return 0


cdef check_version():
    cdef const char* text
    bind(&text, "flint_version")
    version = text.decode()
    if not version.startswith(KNOWN_VERSIONS):
        raise ImportError(f"formc does not know FLINT {version}; install the python-flint that it requires")


check_version()
