cimport cython

cdef unsigned char PLUS, MINUS, ZERO, NINE, LOWER_E, UPPER_E
cdef double[::1] POWERS
cdef long long EXACT


@cython.locals(value='long long', at=Py_ssize_t, digit=int)
cdef long long _whole_number(const unsigned char *text, Py_ssize_t start, Py_ssize_t end) noexcept

@cython.locals(values='long long[::1]', cell=Py_ssize_t)
cpdef whole_numbers(const unsigned char *text, const long long[:] starts, const long long[:] ends)

@cython.locals(values='double[::1]', cell=Py_ssize_t)
cpdef decimals(const unsigned char *text, const long long[:] starts, const long long[:] ends, unsigned char point)

@cython.locals(
    at=Py_ssize_t, mark=Py_ssize_t, mantissa='long long', digits=Py_ssize_t, places=Py_ssize_t, power=Py_ssize_t,
    value=double, written=bytes,
)
cdef double _decimal(const unsigned char *text, Py_ssize_t start, Py_ssize_t end, unsigned char point) except? -1
