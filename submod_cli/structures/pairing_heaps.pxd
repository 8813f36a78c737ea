cimport cython

cdef int EMPTY


@cython.final
cdef class PairingHeaps:
    cdef int[::1] keys, child, before, after

    cpdef int key(self, int item) noexcept
    cpdef int insert(self, int top, int item, int key) noexcept
    cpdef int remove(self, int top, int item) noexcept
    cdef inline int _meld(self, int top, int other) noexcept
    @cython.locals(stack=int, rest=int, pair=int, top=int)
    cdef int _meld_siblings(self, int first) noexcept
