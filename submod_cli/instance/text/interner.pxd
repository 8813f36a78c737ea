cimport cython

cdef unsigned long long MASK, MIX, SALT


@cython.final
cdef class Interner:
    cdef readonly Py_ssize_t count
    cdef readonly unsigned char[::1] pool
    cdef readonly long long[::1] offsets
    cdef int[::1] by_number
    cdef long long[::1] slots
    cdef Py_ssize_t hashed

    @cython.locals(codes='int[::1]', numbers='long long[::1]', cell=Py_ssize_t)
    cpdef codes(self, bytes text, const long long[:] starts, const long long[:] ends, bint add)
    @cython.locals(mixed='unsigned long long', tag='long long', slot=Py_ssize_t, last=Py_ssize_t, at=Py_ssize_t, code=int)
    cdef int _look_up(self, bytes text, Py_ssize_t start, Py_ssize_t end, bint add) except -2
    @cython.locals(at=Py_ssize_t)
    cdef inline bint _holds(self, int code, bytes text, Py_ssize_t start, Py_ssize_t end) noexcept
    @cython.locals(at=Py_ssize_t)
    cdef int _store(self, bytes text, Py_ssize_t start, Py_ssize_t end) except -1
    @cython.locals(former='long long[::1]', slot=Py_ssize_t, last=Py_ssize_t, i=Py_ssize_t)
    cdef void _rehash(self)
