cimport cython


@cython.final
cdef class Heading:
    cdef double[::1] direction, metric

    @cython.locals(norm=double, fall=double, weight=double, is_free=bint)
    cpdef double aim(
        self, const double[::1] centre, const double[::1] metric, const double[::1] lower, const double[::1] upper
    )
    @cython.locals(trial='double[::1]')
    cpdef ahead(self, const double[::1] centre, double step, const double[::1] lower, const double[::1] upper)
    @cython.locals(spread=double, lead=double, change=double, blend=double)
    cpdef turn(self, const double[::1] slope, double most)
