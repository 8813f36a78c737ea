"""worker.py, compiled: the same class, which lets go of the GIL while it steps. `below` is inline in the .pxd."""


cdef class Worker:
    def __init__(self, seed):
        self.state = seed
        self.work = 0

    def advance(self, double work):
        cdef double until = self.work + work
        cdef bint has_more = True
        with nogil:
            while has_more and self.work < until:
                has_more = self.step()
        return has_more

    cdef bint step(self) noexcept nogil:
        return False
