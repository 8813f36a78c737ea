cimport cython

cdef unsigned char TAB, NEWLINE, SPACE, QUOTE, HASH, PERCENT
cdef Py_ssize_t STRIDE


@cython.locals(
    text='const unsigned char *', mark='unsigned char', is_quoting=bint, is_cell=bint, is_comment=bint,
    starts='long long[::1]', ends='long long[::1]', firsts='long long[::1]', filled='int[::1]', lines='int[::1]',
    at=Py_ssize_t, start=Py_ssize_t, end=Py_ssize_t, inner=Py_ssize_t, cell=Py_ssize_t, row=Py_ssize_t,
    due=Py_ssize_t,
)
cpdef split(bytes content, str name, str delimiter=*, quotes=*, bint comments=*, Py_ssize_t line=*)

cdef Py_ssize_t _past_blanks(const unsigned char *text, Py_ssize_t at, unsigned char mark) noexcept
@cython.locals(twin='unsigned char')
cdef Py_ssize_t _cell_end(const unsigned char *text, Py_ssize_t at, unsigned char mark) noexcept
cdef Py_ssize_t _closing_quote(const unsigned char *text, Py_ssize_t at, Py_ssize_t size, unsigned char mark) noexcept
