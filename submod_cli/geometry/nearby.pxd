cimport cython


@cython.locals(kept='int[::1]', count=Py_ssize_t, left=double, at=double, gap=double)
cpdef reaching(
    const double[:, ::1] homes, const double[::1] squares, const int[::1] clients, const double[::1] low, const double[::1] high
)

@cython.locals(
    axes='const double[:, ::1]', squares='double[::1]', columns='int[::1]', values='double[::1]', starts='long long[::1]',
    count=Py_ssize_t, at=double,
)
cpdef short_lines(const double[:, ::1] sites, const double[:, ::1] homes, const int[::1] clients, double square)
