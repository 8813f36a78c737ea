cimport cython


@cython.final
cdef class Meter:
    cdef public long long oracle_calls, matroid_operations
    cdef public double done
    cdef str task
    cdef int stride, countdown
    cdef double polled_at

    cpdef void tick(self)
    @cython.locals(now=double)
    cpdef void poll(self)
