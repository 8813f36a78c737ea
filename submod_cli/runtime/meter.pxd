cimport cython


@cython.final
cdef class Meter:
    cdef public long long oracle_calls, matroid_operations
    cdef public double done
    cdef str task
    cdef int stride, countdown
    cdef double polled_at

    cpdef int tick(self) except -1  # void would cost a look for an error at every call
    @cython.locals(now=double)
    cpdef void poll(self)
