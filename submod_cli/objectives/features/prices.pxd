cimport cython
from libc.stdint cimport int64_t


@cython.locals(
    starts='const int64_t[::1]', columns='const int[::1]', amounts='const double[::1]', prices='double[::1]',
    i=int64_t, total=double,
)
cpdef bent_prices(features, const double[::1] heights, const double[:, ::1] lines, const int[::1] elements)
