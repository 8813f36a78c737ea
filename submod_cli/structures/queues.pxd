cimport cython


cdef class Queue:
    cdef readonly Py_ssize_t size
    cdef int[::1] elements
    cdef double[::1] keys

    cpdef int top(self) except -1
    cpdef double runner_up_key(self) except? -1
    cpdef void pop(self)
    cpdef void lower_top(self, double key)


cdef class Heap(Queue):
    cpdef int top(self) except -1
    cpdef double runner_up_key(self) except? -1
    cpdef void pop(self)
    cpdef void lower_top(self, double key)
    cdef inline void _heapify(self) noexcept
    cdef inline void _sink(self, Py_ssize_t node, int element, double key) noexcept
    cdef inline bint _precedes(self, Py_ssize_t node, int element, double key) noexcept


cdef class Thresholds(Queue):
    cdef double slack, largest, largest_kept
    cdef Py_ssize_t place, kept, end

    cpdef int top(self) except -1
    cpdef double runner_up_key(self) except? -1
    cpdef void pop(self)
    cpdef void lower_top(self, double key)
    @cython.locals(place=Py_ssize_t, kept=Py_ssize_t, largest=double, threshold=double)
    cdef inline void _advance(self) noexcept
