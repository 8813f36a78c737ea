cimport cython

from submod_cli.structures cimport kernels

cdef unsigned long long MASK, MIX, SALT
cdef long long HASHED
cdef Py_ssize_t AHEAD
cdef unsigned char TAB, NEWLINE, SPACE, ZERO, NINE


@cython.final
cdef class Interner:
    cdef readonly Py_ssize_t count
    cdef readonly unsigned char[::1] pool
    cdef readonly long long[::1] offsets
    cdef int[::1] by_number
    cdef long long[:, ::1] slots
    cdef Py_ssize_t hashed

    @cython.locals(codes='int[::1]', keys='long long[::1]', cell=Py_ssize_t, key='long long', coming='long long')
    cpdef codes(self, bytes text, const long long[:] starts, const long long[:] ends, bint add)
    @cython.locals(
        codes='int[::1]', starts='long long[::1]', counts='long long[::1]',
        word=Py_ssize_t, words=Py_ssize_t, lines=Py_ssize_t, before=Py_ssize_t,
        start=Py_ssize_t, at=Py_ssize_t, number='long long', direct='long long', byte='unsigned char',
    )
    cpdef number_lines(self, bytes text)
    @cython.locals(mixed='unsigned long long')
    cdef inline Py_ssize_t _home(self, unsigned long long key) noexcept
    @cython.locals(slot=Py_ssize_t, code=int)
    cdef int _look_up(self, long long key, const unsigned char *text, Py_ssize_t start, Py_ssize_t end, bint add) except -2
    @cython.locals(at=Py_ssize_t)
    cdef inline bint _holds(self, int code, const unsigned char *text, Py_ssize_t start, Py_ssize_t end) noexcept
    @cython.locals(at=Py_ssize_t)
    cdef int _store(self, const unsigned char *text, Py_ssize_t start, Py_ssize_t end) except -1
    @cython.locals(former='long long[:, ::1]', slot=Py_ssize_t, i=Py_ssize_t)
    cdef void _rehash(self)


@cython.locals(mixed='unsigned long long', at=Py_ssize_t)
cdef long long _key(const unsigned char *text, Py_ssize_t start, Py_ssize_t end) noexcept
