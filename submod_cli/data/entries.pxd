cimport cython


@cython.locals(order='long long[::1]', cursors='long long[::1]', entry=Py_ssize_t)
cpdef grouped(const int[::1] rows, const long long[::1] starts)

@cython.locals(ends='long long[::1]', rows='int[::1]', row=Py_ssize_t, column=Py_ssize_t, entry=Py_ssize_t)
cpdef rows_by_column(const long long[::1] starts, const int[::1] columns, Py_ssize_t width)

@cython.locals(last_row='int[::1]', kept=Py_ssize_t, first=Py_ssize_t, row=Py_ssize_t, entry=Py_ssize_t)
cpdef Py_ssize_t drop_repeats(long long[::1] starts, int[::1] columns, Py_ssize_t width) except -1

@cython.locals(last_entry='long long[::1]', row=Py_ssize_t, entry=Py_ssize_t)
cpdef first_twins(const long long[::1] starts, const int[::1] columns, Py_ssize_t width)

@cython.locals(heads='long long[::1]', i=Py_ssize_t)
cpdef list_heads(const long long[::1] stream, Py_ssize_t at, Py_ssize_t count, Py_ssize_t gap)
