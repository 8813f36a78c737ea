cimport cython


@cython.final
cdef class Heap:
    cdef readonly Py_ssize_t size
    cdef int[::1] elements
    cdef double[::1] keys

    cpdef int top(self) noexcept
    cpdef double runner_up_key(self) noexcept
    cpdef void pop(self) noexcept
    cpdef void lower_top(self, double key) noexcept
    cdef void _heapify(self) noexcept
    cdef void _sink(self, Py_ssize_t node, int element, double key) noexcept
    cdef bint _precedes(self, Py_ssize_t node, int element, double key) noexcept
