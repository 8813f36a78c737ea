cimport cython

cdef int WIDTH, NIL


@cython.final
cdef class LinkCutForest:
    cdef int[::1] child, parent, flipped, is_open, any_open, trail
    cdef int found, target

    cdef void _plant(self, const int[::1] parents) noexcept
    @cython.locals(x=int)
    cpdef int first_edge(self, int source, int target) noexcept
    cpdef void contract(self) noexcept
    cpdef void bypass(self) noexcept
    cdef void _expose(self, int x) noexcept
    @cython.locals(depth=int, i=int, _=int)
    cdef void _splay(self, int x) noexcept
    cdef inline void _rotate(self, int x) noexcept
    cdef inline int _side(self, int x) noexcept
    cdef inline bint _is_top(self, int x) noexcept
    cdef inline void _push(self, int x) noexcept
    cdef inline void _pull(self, int x) noexcept


cdef int _node(int vertex) noexcept
