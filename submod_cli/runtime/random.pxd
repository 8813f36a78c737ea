cimport cython
from libc.stdint cimport uint64_t

cdef uint64_t MASK, GOLDEN, MIX_1, MIX_2


@cython.final
cdef class Random:
    cdef uint64_t state

    @cython.locals(z=uint64_t)
    cpdef uint64_t ahead(self, uint64_t steps) noexcept
    cpdef uint64_t bits(self) noexcept
    cpdef double uniform(self) noexcept
    cpdef int below(self, int count) noexcept
    @cython.locals(numbers='double[::1]')
    cpdef uniforms(self, Py_ssize_t count)
