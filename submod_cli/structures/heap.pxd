cimport cython


@cython.final
cdef class Heap:
    cdef readonly Py_ssize_t size, line
    cdef readonly int[::1] elements
    cdef double[::1] keys

    cpdef int top(self) noexcept
    @cython.locals(key=double)
    cpdef double runner_up_key(self) noexcept
    cpdef void pop(self) noexcept
    cpdef void lower_top(self, double key) noexcept
    @cython.locals(node=Py_ssize_t, parent=Py_ssize_t)
    cdef void _admit(self) noexcept
    @cython.locals(node=Py_ssize_t, best=Py_ssize_t)
    cdef void _sink(self, int element, double key) noexcept
    cdef bint _precedes(self, Py_ssize_t node, int element, double key) noexcept
