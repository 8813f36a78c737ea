cimport cython

ctypedef fused real:
    float
    double


@cython.locals(row=Py_ssize_t, column=Py_ssize_t, at=Py_ssize_t, child=Py_ssize_t, value=double, least=double)
cpdef void best_in_rows(const real[:, ::1] block, int[:, ::1] columns, double[:, ::1] values)
