cimport cython

cdef int NO_KEY, NIL


@cython.final
cdef class EulerTourForest:
    cdef int[::1] child, priority, size, key, least, slot
    cdef int before, after

    cpdef int tour(self, int item) noexcept
    cpdef void link(self, int arc, int tail, int head) noexcept
    cpdef int cut(self, int arc) noexcept
    cpdef void set_key(self, int channel, int item, int key) noexcept
    @cython.locals(x=int)
    cpdef int least_below(self, int channel, int tour, int bound) noexcept
    cdef inline int _parent(self, int x) noexcept
    cdef inline int _top(self, int x) noexcept
    @cython.locals(before=int, after=int, slot=int, above=int, is_right=int)
    cdef void _detach(self, int x) noexcept
    @cython.locals(slot=int)
    cdef int _join(self, int left, int right) noexcept
    cdef inline void _hang(self, int x, int slot) noexcept
    cdef inline void _absorb(self, int x, int other) noexcept
    @cython.locals(size=int)
    cdef inline void _pull(self, int x) noexcept
    cdef inline int _least_under(self, int x, int channel) noexcept


cdef int _node(int item) noexcept
cdef int _item(int node) noexcept
