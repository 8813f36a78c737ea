/* The vector loops over one row of a matrix. kernels.py says what each computes, in NumPy.
 *
 * Sums are in double, over LANES interleaved partial sums that are added in a fixed order. So a row's result is the same
 * whichever clone runs and whichever thread runs it. */

#include <stddef.h>
#include <stdint.h>

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define CLONED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define CLONED
#endif

#define LANES 32

typedef struct {
    const float *singles;   /* a dense float32 matrix, or NULL */
    const double *doubles;  /* a dense float64 matrix, or the values of a sparse one, or NULL if they are all 1 */
    const int64_t *starts;  /* NULL unless sparse */
    const int32_t *columns;
    ptrdiff_t width;
} matrix;

static inline double positive(double x) { return x > 0 ? x : 0; }

#define RETURN_SUM(TERM)                                                  \
    double lane[LANES] = {0}, total = 0;                                  \
    ptrdiff_t block = 0;                                                  \
    for (; block + LANES <= count; block += LANES) {                      \
        _Pragma("GCC unroll 32") for (int j = 0; j < LANES; j++) {        \
            ptrdiff_t u = block + j;                                      \
            lane[j] += TERM;                                              \
        }                                                                 \
    }                                                                     \
    for (ptrdiff_t u = block; u < count; u++) total += TERM;              \
    if (block) for (int j = 0; j < LANES; j++) total += lane[j];          \
    return total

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
    CLONED static int above_##T(const T *row, const double *floor, ptrdiff_t count, int *columns, double *values) {   \
        int found = 0;                                                                                                \
        for (ptrdiff_t block = 0; block < count; block += 64) {                                                       \
            ptrdiff_t length = count - block < 64 ? count - block : 64;                                               \
            uint64_t hits = 0;                                                                                        \
            _Pragma("omp simd reduction(|:hits)") for (ptrdiff_t j = 0; j < length; j++)                              \
                hits |= (uint64_t)(row[block + j] > floor[block + j]) << j;                                           \
            for (; hits; hits &= hits - 1) {                                                                          \
                ptrdiff_t u = block + lowest_bit(hits);                                                               \
                columns[found] = (int)u;                                                                              \
                values[found++] = row[u];                                                                             \
            }                                                                                                         \
        }                                                                                                             \
        return found;                                                                                                 \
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

DENSE_KERNELS(float)
DENSE_KERNELS(double)

static inline double row_dot(const matrix *m, ptrdiff_t row, const double *vector) {
    if (m->singles) return dot_float(m->singles + row * m->width, vector, m->width);
    if (!m->starts) return dot_double(m->doubles + row * m->width, vector, m->width);
    double total = 0;
    if (m->doubles)
        for (int64_t i = m->starts[row]; i < m->starts[row + 1]; i++) total += m->doubles[i] * vector[m->columns[i]];
    else
        for (int64_t i = m->starts[row]; i < m->starts[row + 1]; i++) total += vector[m->columns[i]];
    return total;
}

/* `weights` is NULL if they are all 1. */
static inline double row_excess(const matrix *m, ptrdiff_t row, const double *level, const double *weights) {
    if (m->singles) {
        const float *scores = m->singles + row * m->width;
        return weights ? weighted_excess_float(scores, level, weights, m->width) : excess_float(scores, level, m->width);
    }
    if (!m->starts) {
        const double *scores = m->doubles + row * m->width;
        return weights ? weighted_excess_double(scores, level, weights, m->width) : excess_double(scores, level, m->width);
    }
    double total = 0;
    for (int64_t i = m->starts[row]; i < m->starts[row + 1]; i++) {
        int32_t u = m->columns[i];
        total += (weights ? weights[u] : 1) * positive((m->doubles ? m->doubles[i] : 1) - level[u]);
    }
    return total;
}

static inline int row_above(const matrix *m, ptrdiff_t row, const double *floor, int *columns, double *values) {
    if (m->singles) return above_float(m->singles + row * m->width, floor, m->width, columns, values);
    if (!m->starts) return above_double(m->doubles + row * m->width, floor, m->width, columns, values);
    int found = 0;
    for (int64_t i = m->starts[row]; i < m->starts[row + 1]; i++) { /* no branch: write always, keep sometimes */
        columns[found] = m->columns[i];
        values[found] = m->doubles ? m->doubles[i] : 1;
        found += values[found] > floor[m->columns[i]];
    }
    return found;
}
