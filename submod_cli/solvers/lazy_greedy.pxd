cimport cython
from libc.stdint cimport int64_t

from submod_cli.matroids.pieces cimport IndependentSet
from submod_cli.objectives.pieces cimport State
from submod_cli.runtime.meter cimport Meter
from submod_cli.structures.queues cimport Queue


@cython.final
cdef class LazyGreedy:
    cdef State state
    cdef Meter meter
    cdef double[::1] keys
    cdef double slack, progress
    cdef int64_t patience, additions
    cdef int64_t[::1] asked_at
    cdef int[::1] order
    cdef int count

    @cython.locals(queue=Queue)
    cpdef void build(self, IndependentSet independent, candidates, int room, double negligible)
    cdef Queue _queue(self, elements, double negligible)
    cdef bint _is_best(self, int element, double rival) except -1


@cython.locals(gains='double[::1]')
cpdef gains_of(State state, const int[::1] elements, Meter meter)
@cython.locals(gains='double[::1]')
cpdef replay(State state, const int[::1] elements, Meter meter)
cpdef void add_all(State state, const int[::1] elements, Meter meter)
