cimport cython
from libc.stdint cimport int64_t

cdef double NOTHING


@cython.locals(held='int[::1]', keys='double[::1]', first=int64_t, end=int64_t, node=int64_t, child=int64_t, count=int64_t)
cpdef best_of_parts(const double[::1] weights, const int[::1] among, const int[::1] part, const int64_t[::1] places)
