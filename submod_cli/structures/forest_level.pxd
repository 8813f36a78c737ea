cimport cython

from submod_cli.structures.euler_tour cimport EulerTourForest
from submod_cli.structures.pairing_heaps cimport PairingHeaps

cdef int SPARES, RISERS, TREE_EDGE, NO_CLASS


@cython.final
cdef class ForestLevel:
    cdef const int[::1] ends
    cdef PairingHeaps heaps
    cdef EulerTourForest trees
    cdef int[::1] top_spare, copies_from, copies_to

    @cython.locals(half=int)
    cdef void add_spare(self, int edge, int edge_class) noexcept
    @cython.locals(half=int)
    cdef void remove_spare(self, int edge) noexcept
    cdef int heaviest_spare(self, int tour, int bound) noexcept
    cdef void set_tree_edge(self, int arc, bint is_here) noexcept
    cdef void set_copies(self, int vertex, int start, int stop) noexcept
    cdef int riser(self, int tour, int bound) noexcept
    cdef inline void _set_top_spare(self, int vertex, int half) noexcept
