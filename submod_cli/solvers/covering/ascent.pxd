cimport cython
from libc.stdint cimport int64_t

from submod_cli.runtime.worker cimport Worker


cdef class Ascent(Worker):
    cdef const int64_t[::1] starts
    cdef const int[::1] items
    cdef const double[::1] costs, caps
    cdef readonly double[::1] centre, mean
    cdef double[::1] trial, direction, slope
    cdef int[::1] negative
    cdef int negatives, idle
    cdef public double height, target, length, blend

    @cython.locals(is_rising=bint)
    cdef bint step(self) noexcept nogil
    @cython.final
    @cython.locals(count=int)
    cdef double _price(self) noexcept nogil
    @cython.final
    cdef double _blend_in(self) noexcept nogil
    @cython.final
    @cython.locals(is_free=int)
    cdef inline double _metric(self, int item) noexcept nogil
