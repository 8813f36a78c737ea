cimport cython
from libc.stdint cimport int64_t

from submod_cli.matroids.interfaces cimport IndependentSet
from submod_cli.objectives.incremental cimport State
from submod_cli.runtime.meter cimport Meter
from submod_cli.structures cimport kernels
from submod_cli.structures.heap cimport Heap

cdef int BLOCK


@cython.final
cdef class LazyGreedy:
    cdef State state
    cdef Meter meter
    cdef IndependentSet independent
    cdef double[::1] keys, band_keys, masks
    cdef double slack, progress
    cdef int64_t patience, additions
    cdef int64_t[::1] asked_at
    cdef int[::1] order, live, band, due, due_places
    cdef unsigned char[::1] is_done
    cdef int few, count, room, live_count, band_size
    cdef bint is_adaptive, is_cheap, has_passes, has_ceilings

    @cython.locals(floor=double, ceiling=double)
    cpdef void build(self, IndependentSet independent, candidates, int room, double negligible)
    @cython.locals(top=int, best=int, element=int, most=double)
    cdef void _scan(self, double negligible)
    cdef inline bint _precedes(self, int element, int other, double key) noexcept
    @cython.locals(kept=int, size=int, largest=double, key=double)
    cdef double _gather(self, double floor, double negligible) noexcept
    @cython.locals(is_swept=bint)
    cdef void _take_band(self, int size, double largest, double floor)
    @cython.locals(kept=int)
    cdef int _sift(self, int size) except -1
    @cython.locals(stale='int[::1]', gains='const double[::1]', size=int, stamp=int64_t)
    cdef void _refresh(self, const int[::1] elements, int count, int fewest)
    @cython.locals(kept=int, due=int)
    cdef void _sweep(self, int size, double threshold, double floor)
    @cython.locals(key=double)
    cdef void _try_due(self, int due, double threshold)
    @cython.locals(fitting=int, kept=int)
    cdef int _sift_due(self, int due) except -1
    cdef void _expect(self, const int[::1] elements, Py_ssize_t first, Py_ssize_t end) except *
    @cython.locals(heap=Heap, announced=Py_ssize_t)
    cdef void _work_through(self, band, double floor)
    cdef inline bint _fits(self, int element) except -1
    cdef inline double _gain(self, int element) except? -1
    cdef void _add(self, int element)


@cython.locals(gains='double[::1]')
cpdef gains_of(State state, const int[::1] elements, Meter meter)
@cython.locals(gains='double[::1]')
cpdef replay(State state, const int[::1] elements, Meter meter)
cpdef void add_all(State state, const int[::1] elements, Meter meter)
cdef void _announce(State state, const int[::1] elements, Py_ssize_t i, Meter meter)
