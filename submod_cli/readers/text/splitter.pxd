cimport cython

cdef unsigned char TAB, NEWLINE, SPACE, QUOTE, HASH, PERCENT
cdef Py_ssize_t STRIDE


@cython.final
cdef class Splitter:
    cdef bytes owner
    cdef const unsigned char *text
    cdef Py_ssize_t size
    cdef unsigned char delimiter
    cdef bint quotes, comments
    cdef readonly long long[::1] starts, ends, firsts
    cdef readonly int[::1] filled, lines
    cdef readonly Py_ssize_t cells, rows, line, bad_quote
    cdef readonly list escaped, skipped

    @cython.locals(at=Py_ssize_t, due=Py_ssize_t)
    cpdef void run(self)
    @cython.locals(last=Py_ssize_t)
    cdef Py_ssize_t _row(self, Py_ssize_t at) except -1
    @cython.locals(end=Py_ssize_t)
    cdef Py_ssize_t _words(self, Py_ssize_t at) except -1
    @cython.locals(end=Py_ssize_t)
    cdef Py_ssize_t _fields(self, Py_ssize_t at) except -1
    @cython.locals(end=Py_ssize_t, after=Py_ssize_t, lines=Py_ssize_t, is_escaped=bint, is_closed=bint)
    cdef Py_ssize_t _quoted(self, Py_ssize_t start) except -1
    cdef inline Py_ssize_t _skip_blanks(self, Py_ssize_t at) noexcept
    cdef inline Py_ssize_t _line_end(self, Py_ssize_t at) noexcept
    cdef inline void _add(self, Py_ssize_t start, Py_ssize_t end) noexcept
