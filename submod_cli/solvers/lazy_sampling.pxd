cimport cython

from submod_cli.matroids.pieces cimport MaxWeightBase
from submod_cli.objectives.pieces cimport State
from submod_cli.runtime.meter cimport Meter
from submod_cli.runtime.random cimport Random
from submod_cli.structures.buckets cimport Buckets


@cython.final
cdef class LazySampling:
    cdef State state
    cdef Random random
    cdef Meter meter
    cdef readonly MaxWeightBase base
    cdef readonly Buckets buckets
    cdef double[::1] gains
    cdef double upper
    cdef int[::1] classes, asked_at, chosen
    cdef int last, spot_check, count

    @cython.locals(j=cython.longlong)
    cpdef double weight(self)
    @cython.locals(j=int, place=int)
    cpdef int add_random(self) except -1
    @cython.locals(passed=int, place=int)
    cpdef void refresh_values(self)
    cdef bint _is_right(self, int element) except -1
    cdef void _file(self, int element) noexcept
    @cython.locals(j=cython.longlong)
    cdef int _class_of(self, double gain) noexcept
