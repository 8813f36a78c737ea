from libc.stdint cimport int64_t, uint64_t


cdef class Worker:
    cdef uint64_t state
    cdef public int64_t work

    cdef bint step(self) noexcept nogil

    cdef inline int below(self, int count) noexcept nogil:
        self.state = self.state * 6364136223846793005ULL + 1442695040888963407ULL
        return (self.state >> 32) * count >> 32
