cimport cython
from libc.stdint cimport int64_t


@cython.final
cdef class Tournaments:
    cdef int64_t[::1] starts, nodes

    cpdef int64_t least(self, int tree) noexcept
    cpdef void put(self, int tree, int slot, int64_t value) noexcept
