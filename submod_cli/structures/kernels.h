/* The vector loops over one row of a matrix. kernels.py says what each computes, in NumPy.
 *
 * Sums are in double, over LANES interleaved partial sums that are added in a fixed order. So a row's result is the same
 * whichever clone runs and whichever thread runs it. */

#include <stddef.h>
#include <stdint.h>

#include "clones.h"

#define LANES 32
#define TILE 32      /* columns that are turned at a time */
#define AHEAD 6144   /* bytes */
#define STRETCH 1024 /* entries compared before any is copied, as copying mispredicts branches and stalls the reads */

typedef struct {
    const float *singles;   /* a dense float32 matrix, or NULL */
    const double *doubles;  /* a dense float64 matrix, or the values of a sparse one, or NULL if they are all 1 */
    const int64_t *starts;  /* NULL unless sparse */
    const int32_t *columns;
    ptrdiff_t width;
    /* Of a dense matrix whose levels only rise: each row's entries that are still above them, once `room` holds those. */
    ptrdiff_t room;
    int32_t *kept_counts;   /* -1 for a row that is not kept yet */
    int32_t *kept_columns;
    void *kept_values;      /* of the matrix's own type */
} matrix;

static inline double positive(double x) { return x > 0 ? x : 0; }

/* positive(x − level) for scalar loops, in which compilers make a branch of that, and a minimum of this. */
static inline double beyond(double x, double level) { return x - (x < level ? x : level); }

/* Rows are asked for in no order, so the hardware's own prefetching starts too late. This stays out of the inner loops,
 * where it would keep the compiler from vectorising. */
#ifdef __GNUC__
#define fetch(address) __builtin_prefetch(address)
#define ALWAYS_INLINE inline __attribute__((always_inline)) /* or a function that only fetches is taken for empty */
static ALWAYS_INLINE void fetch_ahead(const void *from, ptrdiff_t bytes, const void *end) {
    if ((const char *)end - (const char *)from >= AHEAD + bytes)
        for (ptrdiff_t byte = 0; byte < bytes; byte += 64) fetch((const char *)from + AHEAD + byte);
}
#else
#define fetch(address) (void)(address)
#define ALWAYS_INLINE inline
#define fetch_ahead(from, bytes, end)
#endif

/* Unrolled in full, the lanes would become 32 scalars before they are vectorised, and be spilled. */
#define RETURN_SUM(TERM)                                                                  \
    double lane[LANES] = {0}, rest[LANES], total = 0;                                     \
    ptrdiff_t whole = count - count % LANES;                                              \
    for (ptrdiff_t block = 0; block < whole; block += LANES) {                            \
        fetch_ahead(row + block, LANES * sizeof *row, row + count);                       \
        _Pragma("GCC unroll 16") for (int j = 0; j < LANES; j++) {                        \
            ptrdiff_t u = block + j;                                                      \
            lane[j] += TERM;                                                              \
        }                                                                                 \
    }                                                                                     \
    _Pragma("omp simd") for (ptrdiff_t u = whole; u < count; u++) rest[u - whole] = TERM; \
    for (ptrdiff_t u = whole; u < count; u++) total += rest[u - whole];                   \
    if (!whole) return total;                                                             \
    _Pragma("GCC unroll 8") for (int half = LANES / 2; half; half /= 2) {                 \
        _Pragma("omp simd") for (int j = 0; j < half; j++) lane[j] += lane[j + half];     \
    }                                                                                     \
    return total + lane[0]

/* Copy the entries that exceed `floor` and return their number, or -1 if they are more than `room`. */
#define ABOVE(NAME, T, OUT)                                                                                           \
    CLONED static int NAME(const T *row, const double *floor, ptrdiff_t count, ptrdiff_t room, int *columns,          \
                           OUT *values) {                                                                             \
        int found = 0;                                                                                                \
        for (ptrdiff_t first = 0; first < count; first += STRETCH) {                                                  \
            uint64_t words[STRETCH / 64];                                                                             \
            int filled = 0;                                                                                           \
            for (ptrdiff_t block = first; block < first + STRETCH && block < count; block += 64) {                    \
                uint8_t is_hit[64] = {0};                                                                             \
                fetch_ahead(row + block, 64 * sizeof *row, row + count);                                              \
                if (block + 64 <= count)                                                                              \
                    for (int j = 0; j < 64; j++) is_hit[j] = row[block + j] > floor[block + j];                       \
                else                                                                                                  \
                    for (int j = 0; j < count - block; j++) is_hit[j] = row[block + j] > floor[block + j];            \
                words[filled++] = as_bits(is_hit);                                                                    \
            }                                                                                                         \
            for (int word = 0; word < filled; word++)                                                                 \
                for (uint64_t hits = words[word]; hits; hits &= hits - 1) {                                           \
                    if (found == room) return -1;                                                                     \
                    ptrdiff_t u = first + 64 * word + lowest_bit(hits);                                               \
                    columns[found] = (int)u;                                                                          \
                    values[found++] = row[u];                                                                         \
                }                                                                                                     \
        }                                                                                                             \
        return found;                                                                                                 \
    }

/* Here a lane is a row, so that each line of a column is read once for LANES entries, and no entry needs a search. */
#define ENVELOPE(T)                                                                                                   \
    CLONED static void envelope_##T(const T *data, ptrdiff_t width, const int *rows, ptrdiff_t count,                 \
                                    const int64_t *first, const int *length, const double *lines,                     \
                                    const double *weights, double *out) {                                             \
        const T *row[LANES];                                                                                          \
        double total[LANES] = {0}, tile[TILE][LANES];                                                                 \
        for (int j = 0; j < LANES; j++) row[j] = data + width * rows[j < count ? j : 0];                              \
        for (ptrdiff_t left = 0; left < width; left += TILE) {                                                        \
            int filled = width - left < TILE ? (int)(width - left) : TILE;                                            \
            for (int j = 0; j < LANES; j++) {                                                                         \
                if (left + 2 * TILE <= width)                                                                         \
                    for (int i = 0; i < TILE; i += 64 / sizeof(T)) fetch(row[j] + left + TILE + i);                   \
                _Pragma("GCC unroll 8") for (int i = 0; i < filled; i++) tile[i][j] = row[j][left + i];               \
            }                                                                                                         \
            for (int i = 0; i < filled; i++) {                                                                        \
                const double *line = lines + 3 * first[left + i], *end = line + 3 * length[left + i];                 \
                double highest[LANES] = {0}, weight = weights[left + i];                                              \
                for (; line < end; line += 3) {                                                                       \
                    double slope = line[1], intercept = line[2] - slope * line[0];                                    \
                    _Pragma("omp simd") for (int j = 0; j < LANES; j++) {                                             \
                        double height = intercept + slope * tile[i][j];                                               \
                        highest[j] = highest[j] > height ? highest[j] : height;                                       \
                    }                                                                                                 \
                }                                                                                                     \
                _Pragma("omp simd") for (int j = 0; j < LANES; j++) total[j] += weight * highest[j];                  \
            }                                                                                                         \
        }                                                                                                             \
        for (int j = 0; j < LANES && j < count; j++) out[j] = total[j];                                               \
    }

#define DENSE_KERNELS(T)                                                                                              \
    CLONED static double dot_##T(const T *row, const double *vector, ptrdiff_t count) {                               \
        RETURN_SUM(row[u] * vector[u]);                                                                               \
    }                                                                                                                 \
    CLONED static double excess_##T(const T *row, const double *level, ptrdiff_t count) {                             \
        RETURN_SUM(positive(row[u] - level[u]));                                                                      \
    }                                                                                                                 \
    CLONED static double weighted_excess_##T(const T *row, const double *level, const double *weights,                \
                                             ptrdiff_t count) {                                                       \
        RETURN_SUM(weights[u] * positive(row[u] - level[u]));                                                         \
    }                                                                                                                 \
    ABOVE(above_##T, T, double)                                                                                       \
    ENVELOPE(T)                                                                                                       \
    ABOVE(keep_##T, T, T)                                                                                             \
    static inline double dense_excess_##T(const matrix *m, const T *rows, ptrdiff_t row, const double *level,         \
                                          const double *weights) {                                                    \
        const T *scores = rows + row * m->width;                                                                      \
        int32_t *columns = m->kept_columns + row * m->room;                                                           \
        T *values = (T *)m->kept_values + row * m->room;                                                              \
        int count = m->room ? m->kept_counts[row] : -1, kept = 0;                                                     \
        if (m->room && count < 0) count = keep_##T(scores, level, m->width, m->room, columns, values);                \
        if (count < 0 && weights) return weighted_excess_##T(scores, level, weights, m->width);                       \
        if (count < 0) return excess_##T(scores, level, m->width);                                                    \
        double total = 0;                                                                                             \
        for (int i = 0; i < count; i++) { /* no branch: write always, keep sometimes */                               \
            int32_t u = columns[kept] = columns[i];                                                                   \
            double excess = beyond(values[kept] = values[i], level[u]);                                               \
            total += (weights ? weights[u] : 1) * excess;                                                             \
            kept += excess > 0;                                                                                       \
        }                                                                                                             \
        m->kept_counts[row] = kept;                                                                                   \
        return total;                                                                                                 \
    }

static inline int lowest_bit(uint64_t bits) {
#ifdef __GNUC__
    return __builtin_ctzll(bits);
#else
    int j = 0;
    while (!(bits >> j & 1)) j++;
    return j;
#endif
}

/* 64 bytes of 0 or 1 as the bits of a word. The multiplication gathers eight of them in the top byte. */
static inline uint64_t as_bits(const uint8_t *b) {
    uint64_t bits = 0;
    _Pragma("GCC unroll 8") for (int i = 0; i < 64; i += 8) {
        uint64_t eight = 0;
        _Pragma("GCC unroll 8") for (int j = 0; j < 8; j++) eight |= (uint64_t)b[i + j] << 8 * j;
        bits |= (eight * 0x0102040810204080u >> 56) << i;
    }
    return bits;
}

DENSE_KERNELS(float)
DENSE_KERNELS(double)

/* Two stages of a pipeline over sparse rows: where the `later` row starts, and the first entries of the `soon` one. */
static ALWAYS_INLINE void row_expect(const matrix *m, ptrdiff_t soon, ptrdiff_t later) {
    if (!m->starts) return;
    fetch(m->starts + later);
    const int32_t *columns = m->columns + m->starts[soon];
    fetch(columns), fetch(columns + 16);
    if (!m->doubles) return;
    const double *values = m->doubles + m->starts[soon];
    fetch(values), fetch(values + 8), fetch(values + 16), fetch(values + 24);
}

/* The same, in round i of a loop over these rows. */
static ALWAYS_INLINE void rows_expect(const matrix *m, const int *rows, ptrdiff_t i, ptrdiff_t count) {
    if (i + 16 < count) row_expect(m, rows[i + 8], rows[i + 16]);
}

/* A sum over a sparse row, whose entry i is in column u. Two partial sums halve the wait for additions. */
#define RETURN_SPARSE_SUM(TERM)                                     \
    do {                                                            \
        double even = 0, odd = 0;                                   \
        int64_t next = m->starts[row], end = m->starts[row + 1], i; \
        int32_t u;                                                  \
        for (; next + 1 < end; next += 2) {                         \
            u = m->columns[i = next], even += TERM;                 \
            u = m->columns[i = next + 1], odd += TERM;              \
        }                                                           \
        if (next < end) u = m->columns[i = next], even += TERM;     \
        return even + odd;                                          \
    } while (0)

static inline double row_dot(const matrix *m, ptrdiff_t row, const double *vector) {
    if (m->singles) return dot_float(m->singles + row * m->width, vector, m->width);
    if (!m->starts) return dot_double(m->doubles + row * m->width, vector, m->width);
    if (m->doubles) RETURN_SPARSE_SUM(m->doubles[i] * vector[u]);
    RETURN_SPARSE_SUM(vector[u]);
}

static inline double row_flagged(const matrix *m, ptrdiff_t row, const uint8_t *flags) {
    int count = 0;
    for (int64_t i = m->starts[row], end = m->starts[row + 1]; i < end; i++) count += flags[m->columns[i]];
    return count;
}

/* `weights` is NULL if they are all 1. */
static inline double row_excess(const matrix *m, ptrdiff_t row, const double *level, const double *weights) {
    if (m->singles) return dense_excess_float(m, m->singles, row, level, weights);
    if (!m->starts) return dense_excess_double(m, m->doubles, row, level, weights);
    if (!m->doubles) RETURN_SPARSE_SUM((weights ? weights[u] : 1) * beyond(1, level[u]));
    if (weights) RETURN_SPARSE_SUM(weights[u] * beyond(m->doubles[i], level[u]));
    RETURN_SPARSE_SUM(beyond(m->doubles[i], level[u]));
}

static inline int row_above(const matrix *m, ptrdiff_t row, const double *floor, int *columns, double *values) {
    if (m->singles) return above_float(m->singles + row * m->width, floor, m->width, m->width, columns, values);
    if (!m->starts) return above_double(m->doubles + row * m->width, floor, m->width, m->width, columns, values);
    const int32_t *own = m->columns;
    const double *entries = m->doubles;
    ptrdiff_t found = 0;
    for (int64_t i = m->starts[row], end = m->starts[row + 1]; i < end; i++) {
        int32_t u = own[i];
        double value = entries ? entries[i] : 1;
        int is_above = value > floor[u];
        columns[found] = u, values[found] = value; /* no branch: write always, keep sometimes */
        found += is_above;
    }
    return (int)found;
}

static inline void rows_envelope(const matrix *m, const int *rows, ptrdiff_t count, const int64_t *first,
                                 const int *length, const double *lines, const double *weights, double *out) {
    for (ptrdiff_t i = 0; i < count; i += LANES)
        if (m->singles) envelope_float(m->singles, m->width, rows + i, count - i, first, length, lines, weights, out + i);
        else envelope_double(m->doubles, m->width, rows + i, count - i, first, length, lines, weights, out + i);
}
