from libc.stdint cimport int32_t, int64_t


cdef extern from *:
    """
    #define SUBMOD_TOUCH(item) ((void)*(const volatile char *)&(item))
    #ifdef __GNUC__
    #define SUBMOD_FETCH(item) __builtin_prefetch(&(item))
    #else
    #define SUBMOD_FETCH(item)
    #endif
    """
    void fetch "SUBMOD_FETCH"(...) noexcept nogil
    void touch "SUBMOD_TOUCH"(...) noexcept nogil


cdef struct Storage:  # `matrix` in kernels.h, which only kernels.pyx includes
    const float *singles
    const double *doubles
    const int64_t *starts
    const int32_t *columns
    ptrdiff_t width, room
    int32_t *kept_counts
    int32_t *kept_columns
    void *kept_values


cdef class Kernels:
    cdef Storage storage
    cdef readonly object data
    cdef object kept
    cdef const double[::1] weights
    cdef const double *weights_or_null
    cdef int[::1] columns
    cdef double[::1] values

    cpdef double dot(self, int row, const double[::1] vector) noexcept
    cpdef double inner(self, int row, int other, int count) noexcept
    cpdef double excess(self, int row, const double[::1] level) noexcept
    cpdef int above(self, int row, const double[::1] floor) noexcept
    cdef void expect(self, int soon, int later) noexcept
