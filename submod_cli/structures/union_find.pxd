cimport cython


@cython.final
cdef class UnionFind:
    cdef int[::1] parent

    cpdef int find(self, int item) noexcept
    cpdef bint are_apart(self, int first, int second) noexcept
    cpdef bint unite(self, int first, int second) noexcept


@cython.locals(sets=UnionFind, leaders='int[::1]')
cpdef components(const int[::1] tails, const int[::1] heads, int size)
