cimport cython
from libc.stdint cimport int64_t


@cython.locals(starts='const int64_t[::1]', columns='const int[::1]', new_starts='long long[::1]', new_columns='int[::1]',
               room=int64_t, end=int64_t)
cpdef renumbered(sets, const int[::1] rows, const int[::1] numbers, int width)
@cython.locals(starts='const int64_t[::1]', columns='const int[::1]', is_picked='unsigned char[::1]', best='int[::1]',
               held=int, place=int)
cpdef least_of_each(holders, const double[::1] keys, int count)
