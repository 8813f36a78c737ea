cimport cython


@cython.locals(lines='unsigned char[::1]', end=Py_ssize_t, at=Py_ssize_t)
cpdef bytes as_lines(const unsigned char[::1] text, const long long[::1] starts, const long long[::1] ends)
