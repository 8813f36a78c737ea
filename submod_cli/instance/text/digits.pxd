cimport cython

cdef unsigned char PLUS, MINUS, ZERO, NINE, LOWER_E, UPPER_E
cdef double[::1] POWERS
cdef long long EXACT
cdef double NAN


@cython.locals(values='long long[::1]', cell=Py_ssize_t, start=Py_ssize_t, end=Py_ssize_t, value='long long')
cpdef whole_numbers(bytes text, const long long[:] starts, const long long[:] ends)

@cython.locals(values='double[::1]', cell=Py_ssize_t)
cpdef decimals(bytes text, const long long[:] starts, const long long[:] ends, unsigned char point)

@cython.locals(
    at=Py_ssize_t, mark=Py_ssize_t, mantissa='long long', digits='long long', exponent='long long', power='long long',
    negative=bint, value=double, written=bytes,
)
cdef double _decimal(bytes text, Py_ssize_t start, Py_ssize_t end, unsigned char point) except? -1
