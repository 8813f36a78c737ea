cimport cython
from libc.stdint cimport int64_t

from submod_cli.objectives.capacity.parts cimport Parts
from submod_cli.runtime.meter cimport Meter
from submod_cli.structures.shell_sort cimport shell_sort

cdef double INFINITY
cdef int WORTH_RELIEF, MOST_RELIEFS


cdef class Flow(Parts):
    cdef Meter meter
    cdef double[::1] rates, prices, passed, kept_prices, kept_passed, distances, keys
    cdef int[::1] roomless, seats, queue, parent, via_part, via_pair, order, leavers, exits
    cdef int sink, queued, goal
    cdef double usual_demand, tiny, lowest, level, horizon

    @cython.locals(i=int64_t, price=double)
    cpdef int open(self, int site) except -1
    cpdef int close(self, int site) except -1
    cpdef bint settle(self, double limit) except -1
    cpdef int commit(self) except -1
    cpdef int undo(self) except -1
    @cython.final
    @cython.locals(is_full=bint)
    cdef void _price_in(self, int site) noexcept
    @cython.final
    cdef void _restore(self) noexcept
    @cython.final
    cdef inline double _excess(self, int node) noexcept
    @cython.final
    cdef inline void _pass(self, int site, double amount) noexcept
    @cython.final
    cdef inline double _level(self, int part) noexcept
    @cython.locals(pair=int)
    @cython.final
    cdef void _seat(self, int place) noexcept
    @cython.locals(pair=int, best=int, cost=double)
    @cython.final
    cdef int _cheapest(self, int client, int barred) noexcept
    @cython.locals(source=int, most=double)
    @cython.final
    cdef int _survey(self) noexcept
    @cython.locals(reliefs=int)
    @cython.final
    cdef bint _relieve_all(self) except -1
    @cython.locals(count=int, part=int)
    @cython.final
    cdef int _relieve(self, int site) except -1
    @cython.locals(done=int, least=int, i=int)
    @cython.final
    cdef bint _augment(self, int source) except -1
    @cython.locals(pair=int, step=double, arriving=int)
    @cython.final
    cdef void _scan(self, int node) noexcept
    @cython.final
    cdef inline void _reach(self, int node, double distance, int parent, int part, int pair) noexcept
    @cython.locals(amount=double, node=int, source=int)
    @cython.final
    cdef int _send(self) except -1
