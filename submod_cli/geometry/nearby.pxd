cimport cython


@cython.locals(kept='int[::1]', kept_balls='double[:, ::1]', count=Py_ssize_t, left=double, at=double, gap=double)
cpdef reaching(const int[::1] clients, const double[:, ::1] balls, const double[::1] low, const double[::1] high)

@cython.locals(
    axes='const double[:, ::1]', squares='double[::1]', places='int[::1]', starts='long long[::1]',
    count=Py_ssize_t, end=Py_ssize_t, i=Py_ssize_t, at=double, gap=double, total=double,
)
cpdef short_lines(const double[:, ::1] sites, const double[:, ::1] homes, const int[::1] clients, double square)
