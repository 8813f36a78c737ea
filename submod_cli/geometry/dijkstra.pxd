cimport cython

cdef double INFINITY


@cython.final
cdef class Paths:
    cdef const long long[::1] starts
    cdef const int[::1] heads
    cdef const double[::1] lengths
    cdef const double[::1] limits
    cdef double[::1] distance, keys, settled_at
    cdef int[::1] vertices, settled
    cdef readonly object found, found_at
    cdef Py_ssize_t waiting

    @cython.locals(count=Py_ssize_t, vertex=int, key=double, further=double, arc=Py_ssize_t, i=Py_ssize_t)
    cpdef Py_ssize_t search(self, int source, double radius, Py_ssize_t most) noexcept nogil
    @cython.locals(
        places='int[:, ::1]', distances='double[:, ::1]', ends='int[::1]', origins='int[::1]',
        path=int, made=int, vertex=int, origin=int, rank=int, key=double, arc=Py_ssize_t,
    )
    cpdef tuple spread(self, const int[::1] sources, const double[::1] leads, int depth)
    @cython.locals(rank=int)
    cdef inline int _vacancy(self, int[:, ::1] places, int vertex, int origin) noexcept
    @cython.locals(at=Py_ssize_t)
    cdef inline void _push(self, int vertex, double key) noexcept nogil
    @cython.locals(at=Py_ssize_t, child=Py_ssize_t, vertex=int, key=double)
    cdef inline void _pop(self) noexcept nogil
    cdef inline void _put(self, Py_ssize_t at, int vertex, double key) noexcept nogil
