cimport cython

cdef Py_ssize_t BLOCK


cdef class IndependentSet:
    cpdef bint can_add(self, int element) except -1
    cpdef void add(self, int element)
    cdef void expect(self, const int[::1] elements, Py_ssize_t first, Py_ssize_t end) noexcept
    @cython.locals(added='int[::1]')
    cpdef extend(self, const int[::1] order, Py_ssize_t most)
    @cython.locals(is_refused='unsigned char[::1]')
    cpdef spans(self, int size)


cdef class MaxWeightBase:
    cdef readonly int[::1] classes
    cdef readonly unsigned char[::1] in_base
    cdef int num_classes

    cpdef int demote(self, int element, int lighter_class) except -2
    cpdef int _update(self, int element, int former_class) except -2


cdef class BaseExchange:
    cdef public int ours, theirs

    cpdef bint find(self) except -1
    cpdef void settle(self, bint keep_ours)


cdef class Basis:
    cdef public int[::1] found
    cdef public long long work

    cpdef int circuit(self, int entering) except -1
    cpdef int circuit_key(self, int entering) except -1
    cpdef bint can_swap(self, int leaving, int entering) except -1
    cpdef void swap(self, int leaving, int entering)
