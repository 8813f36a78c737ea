"""screening.py, compiled. The loops release the GIL."""

from libc.stdint cimport int8_t, int32_t, uint32_t

import numpy as np


cdef extern from "screening.h" nogil:
    enum: PANEL, ROWS, LARGEST, LONGEST, RUN

    ctypedef struct side:
        const int8_t *bytes
        const int32_t *which
        const int32_t *totals
        const float *scales
        const float *offsets
        const float *levels
        ptrdiff_t count

    bint has_vnni()
    bint has_avx2()
    ptrdiff_t screen(side, side, ptrdiff_t, uint32_t *, int32_t *, int32_t *, ptrdiff_t, const float *, double *)
    void squares_float(const float *, const int32_t *, const float *, const int32_t *, ptrdiff_t, ptrdiff_t, double *)
    void squares_double(const double *, const int32_t *, const double *, const int32_t *, ptrdiff_t, ptrdiff_t, double *)
    void squares_from(const double *, const double *, ptrdiff_t, ptrdiff_t, double *)


IS_FAST = has_vnni() or has_avx2()
LIMITS = (127, np.inf, RUN) if has_vnni() else (LARGEST, LONGEST, RUN)


cdef side side_of(given):
    cdef const int8_t[:, ::1] vectors = given[0]
    cdef const int32_t[::1] which = given[1], totals = given[2]
    cdef const float[::1] scales = given[3], offsets = given[4], levels = given[5]
    return side(&vectors[0, 0], &which[0], &totals[0], &scales[0], &offsets[0], &levels[0], which.shape[0])


cdef panel_for(width):
    scratch = np.zeros((PANEL + ROWS) * (width // 4) + PANEL * (width // (4 * RUN) + 1) + 16, np.uint32)
    return scratch[-scratch.ctypes.data % 64 // 4 :]


def excesses(rows, columns, const float[::1] weights):
    cdef side ours = side_of(rows), theirs = side_of(columns)
    cdef ptrdiff_t width = rows[0].shape[1]
    cdef uint32_t[::1] panel = panel_for(width)
    cdef double[::1] out = np.zeros(ours.count)
    with nogil:
        screen(ours, theirs, width, &panel[0], NULL, NULL, 0, &weights[0], &out[0])
    return np.asarray(out)


def screened(rows, columns, ptrdiff_t room):
    cdef side ours = side_of(rows), theirs = side_of(columns)
    cdef ptrdiff_t width = rows[0].shape[1], count
    room += ROWS * PANEL
    found = np.empty((2, room), np.int32)
    cdef int32_t[:, ::1] places = found
    cdef uint32_t[::1] panel = panel_for(width)
    with nogil:
        count = screen(ours, theirs, width, &panel[0], &places[0, 0], &places[1, 0], room, NULL, NULL)
    return None if count < 0 else (found[0, :count], found[1, :count])


def squared_lengths(ours, const int32_t[::1] rows, theirs, const int32_t[::1] columns):
    cdef const float[:, ::1] our_singles, their_singles
    cdef const double[:, ::1] our_doubles, their_doubles
    cdef ptrdiff_t width = ours.shape[1], count = rows.shape[0]
    cdef double[::1] out = np.empty(count)
    if ours.dtype == np.float32:
        our_singles, their_singles = ours, theirs
        with nogil:
            squares_float(&our_singles[0, 0], &rows[0], &their_singles[0, 0], &columns[0], width, count, &out[0])
    else:
        our_doubles, their_doubles = ours, theirs
        with nogil:
            squares_double(&our_doubles[0, 0], &rows[0], &their_doubles[0, 0], &columns[0], width, count, &out[0])
    return np.asarray(out)


def all_squared_lengths(const double[:, ::1] starts, const double[:, ::1] axes):
    cdef ptrdiff_t row
    squares = np.empty((starts.shape[0], axes.shape[1]))
    cdef double[:, ::1] out = squares
    with nogil:
        for row in range(starts.shape[0]):
            squares_from(&starts[row, 0], &axes[0, 0], axes.shape[0], axes.shape[1], &out[row, 0])
    return squares
