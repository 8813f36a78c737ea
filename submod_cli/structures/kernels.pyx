"""kernels.py, compiled: the same class on the loops of the two headers. Passes over many rows release the GIL."""

import numpy as np

from submod_cli.arrays import SparseRows


cdef extern from "kernels.h" nogil:
    ctypedef struct matrix:
        pass

    double dot_double(const double *, const double *, ptrdiff_t)
    void row_expect(const matrix *, ptrdiff_t, ptrdiff_t)
    void rows_expect(const matrix *, const int *, ptrdiff_t, ptrdiff_t)
    double row_dot(const matrix *, ptrdiff_t, const double *)
    double row_flagged(const matrix *, ptrdiff_t, const unsigned char *)
    double row_excess(const matrix *, ptrdiff_t, const double *, const double *)
    int row_above(const matrix *, ptrdiff_t, const double *, int *, double *)
    void rows_envelope(const matrix *, const int *, ptrdiff_t, const int64_t *, const int *, const double *,
                       const double *, double *)


cdef extern from "bytes.h" nogil:
    bint quantise_float(const float *, const float *, ptrdiff_t, unsigned char *)
    bint quantise_double(const double *, const double *, ptrdiff_t, unsigned char *)
    void byte_excesses(const unsigned char *, ptrdiff_t, const int *, ptrdiff_t, const unsigned char *, double *)


cdef void *address(array):
    cdef unsigned char[::1] raw = array.reshape(-1).view(np.uint8)
    return &raw[0]


def byte_excess_each(const unsigned char[:, ::1] matrix, const int[::1] rows, const unsigned char[::1] level,
                     double[::1] out):
    with nogil:
        byte_excesses(&matrix[0, 0], matrix.shape[1], &rows[0], rows.shape[0], &level[0], &out[0])


cdef class Kernels:
    def __init__(self, data, weights=None):
        cdef const float[:, ::1] singles
        cdef const double[:, ::1] doubles
        cdef const int64_t[::1] starts
        cdef const int32_t[::1] columns
        cdef const double[::1] values
        self.data = data  # keeps alive what the pointers point to
        if isinstance(data, SparseRows):
            starts, columns = data.starts, data.columns
            self.storage.starts, self.storage.columns, self.storage.width = &starts[0], &columns[0], data.width
            if data.values is not None:
                values = data.values
                self.storage.doubles = &values[0]
        elif data.dtype == np.float32:
            singles = data
            self.storage.singles, self.storage.width = &singles[0, 0], data.shape[1]
        else:
            doubles = data
            self.storage.doubles, self.storage.width = &doubles[0, 0], data.shape[1]
        if weights is not None and np.count_nonzero(weights != 1):
            self.weights = weights
            self.weights_or_null = &self.weights[0]
        self.columns = np.empty(self.storage.width + 1, np.int32)
        self.values = np.empty(self.storage.width + 1)

    cpdef double dot(self, int row, const double[::1] vector) noexcept:
        return row_dot(<matrix *> &self.storage, row, &vector[0])

    cpdef double inner(self, int row, int other, int count) noexcept:
        cdef const double *rows = self.storage.doubles
        return dot_double(rows + row * self.storage.width, rows + other * self.storage.width, count)

    cpdef double excess(self, int row, const double[::1] level) noexcept:
        return row_excess(<matrix *> &self.storage, row, &level[0], self.weights_or_null)

    cpdef int above(self, int row, const double[::1] floor) noexcept:
        return row_above(<matrix *> &self.storage, row, &floor[0], &self.columns[0], &self.values[0])

    cdef void expect(self, int soon, int later) noexcept:
        row_expect(<matrix *> &self.storage, soon, later)

    def shrink_rows(self, Py_ssize_t room):
        self.storage.room = room
        if room:
            rows = len(self.data)
            self.kept = np.full(rows, -1, np.int32), np.empty((rows, room), np.int32), np.empty((rows, room), self.data.dtype)
            self.storage.kept_counts = <int32_t *> address(self.kept[0])
            self.storage.kept_columns = <int32_t *> address(self.kept[1])
            self.storage.kept_values = address(self.kept[2])

    def dot_each(self, const int[::1] rows, const double[::1] vector, double[::1] out):
        with nogil:
            for i in range(rows.shape[0]):
                rows_expect(<matrix *> &self.storage, &rows[0], i, rows.shape[0])
                out[i] = row_dot(<matrix *> &self.storage, rows[i], &vector[0])

    def flagged_each(self, const int[::1] rows, const unsigned char[::1] flags, double[::1] out):
        with nogil:
            for i in range(rows.shape[0]):
                rows_expect(<matrix *> &self.storage, &rows[0], i, rows.shape[0])
                out[i] = row_flagged(<matrix *> &self.storage, rows[i], &flags[0])

    def excess_each(self, const int[::1] rows, const double[::1] level, double[::1] out):
        with nogil:
            for i in range(rows.shape[0]):
                rows_expect(<matrix *> &self.storage, &rows[0], i, rows.shape[0])
                out[i] = row_excess(<matrix *> &self.storage, rows[i], &level[0], self.weights_or_null)

    def quantise_each(self, const int[::1] rows, const double[::1] level, double[::1] out, factors,
                   unsigned char[:, ::1] quantised, unsigned char[::1] fits):
        cdef void *own = address(factors)
        cdef const float *singles = self.storage.singles
        cdef const double *doubles = self.storage.doubles
        cdef Py_ssize_t width = self.storage.width
        with nogil:
            for i in range(rows.shape[0]):
                out[i] = row_excess(<matrix *> &self.storage, rows[i], &level[0], self.weights_or_null)
                if singles:
                    fits[i] = quantise_float(singles + rows[i] * width, <float *> own, width, &quantised[i, 0])
                else:
                    fits[i] = quantise_double(doubles + rows[i] * width, <double *> own, width, &quantised[i, 0])

    def envelope_each(self, const int[::1] rows, const int64_t[::1] first, const int[::1] length,
                      const double[:, ::1] lines, const double[::1] weights, double[::1] out):
        with nogil:
            rows_envelope(<matrix *> &self.storage, &rows[0], rows.shape[0], &first[0], &length[0], &lines[0, 0],
                          &weights[0], &out[0])
