cimport cython
from libc.stdint cimport int64_t


@cython.locals(number=double, whole=int64_t)
cpdef tidy(value)
