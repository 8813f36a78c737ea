cimport cython


cdef class State:
    cdef public int calls_per_gain
    cdef public bint is_slow_singly

    cpdef double gain(self, int element) except? -1
    cpdef void add(self, int element)
    cpdef void clear(self)
    cdef void expect(self, const int[::1] elements, Py_ssize_t first, Py_ssize_t end) noexcept


cdef class Neighbourhood:
    cdef readonly int[::1] rivals
    cdef readonly int rival_count
    cdef readonly long long work

    cpdef double offer(self, int entering) except? -1
    cpdef double loss(self, int leaving) except? -1
    cpdef double rebate(self, int leaving) except? -1
    cdef int next_rival(self, int place, double above) except -1
    cpdef void add(self, int element)
    cpdef void remove(self, int element)
    cdef void expect(self, int soon, int later) noexcept


cdef class Ledger(Neighbourhood):
    cdef double[::1] losses, rebates, amounts
    cdef int[::1] creditors

    cdef int next_rival(self, int place, double above) except -1
    cdef void forget_offer(self) noexcept
    @cython.final
    cdef inline void credit(self, int holder, double amount) noexcept
    cdef void credit_each(self, int count) noexcept
