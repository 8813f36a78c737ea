cimport cython
from libc.stdint cimport int64_t

from submod_cli.structures.kernels cimport Kernels


cdef class RowMatrix(Kernels):
    cdef readonly int height, width
    cdef readonly int64_t entries

    @cython.locals(totals='double[::1]')
    cpdef tally(self, const int[::1] rows, const double[::1] floor, bint summed)
    @cython.locals(ranked='double[:, ::1]', floor='double[::1]')
    cpdef largest(self, const int[::1] rows, int depth)
    @cython.locals(places='int[::1]', best='double[::1]')
    cpdef argmax(self, const int[::1] rows)
    @cython.locals(starts='long long[::1]', columns='int[::1]', values='double[::1]', end=int64_t)
    cpdef less(self, const double[::1] floor, int64_t most)
