cimport cython


@cython.locals(degree='int[::1]', edge_up='int[::1]', order='int[::1]', parent='int[::1]', edge=int, leaf=int, above=int)
cpdef tuple rooted(const int[::1] tails, const int[::1] heads, int size)
