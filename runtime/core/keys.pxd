from formc.runtime.core.environment cimport SortMode
from formc.runtime.core.memory cimport word

cdef enum:
    KEY_BYTES_PER_WORD = 40  # at most; and this many more for the term as a whole

# Write bytes that compare as `compare_terms` does; no key is a prefix of another. Returns their end, or
# NULL if an argument has a coefficient too large for a key.
cdef unsigned char* write_key(unsigned char* out, const word* body, const word* end, SortMode mode) noexcept nogil
