cimport cython


@cython.final
cdef class Buckets:
    cdef readonly int[:, ::1] members
    cdef readonly int[::1] sizes
    cdef int[::1] place

    cpdef void insert(self, int bucket, int element) noexcept
    cpdef void remove(self, int bucket, int element) noexcept
