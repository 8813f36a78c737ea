cimport cython
from libc.stdint cimport int64_t

from submod_cli.geometry.dijkstra cimport Paths
from submod_cli.runtime.worker cimport Worker


cdef class Band(Worker):
    cdef Paths paths
    cdef double radius
    cdef Py_ssize_t most, overhead, height
    cdef const int[::1] sources
    cdef int64_t[::1] starts
    cdef int[::1] vertices
    cdef double[::1] distances

    @cython.locals(first=int64_t, count=Py_ssize_t, i=Py_ssize_t)
    cdef bint step(self) noexcept nogil
