/* Products of vectors of bytes by AVX-512 VNNI or AVX2, and exact squared lengths on any processor. */

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "clones.h"

#define PANEL 64 /* columns, whose bytes stay in the first cache while all rows pass by */
#define ROWS 6   /* at a time: with four vectors of columns, their sums fill the registers */

/* AVX2 multiplies unsigned by signed bytes, and adds each two neighbouring products in 16 bits, which LARGEST keeps from
 * saturating. Such halves of a word are summed over a RUN of words, modulo 2^16. By Cauchy-Schwarz the true sum fits as
 * long as the entries that meet in a half are no longer than LONGEST together. */
#define LARGEST 90
#define LONGEST 181
#define RUN 16

typedef struct {
    const int8_t *bytes;  /* a vector in each `width` of them, which is a multiple of 4 */
    const int32_t *which; /* the vectors to take; the other arrays have an entry for each of those */
    const int32_t *totals;
    const float *scales, *offsets, *levels;
    ptrdiff_t count;
} side;

#if defined(__x86_64__) && defined(__linux__) && defined(__GNUC__) && (__GNUC__ >= 9 || defined(__clang__))
#include <immintrin.h>

#define VNNI __attribute__((target("avx512f,avx512bw,avx512vnni")))
#define AVX2 __attribute__((target("avx2,fma")))
#define UNROLL _Pragma("GCC unroll 8")

static int has_vnni(void) { return __builtin_cpu_supports("avx512vnni") && __builtin_cpu_supports("avx512bw"); }
static int has_avx2(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }

typedef struct {
    float scales[PANEL], offsets[PANEL], levels[PANEL], factors[PANEL];
    uint64_t is_taken;
} terms;

/* The columns from `left` on, with their w-th words side by side, and with these bits flipped. */
static terms lay_out(side columns, ptrdiff_t left, ptrdiff_t width, const float *weights, uint32_t flip, uint32_t *panel) {
    int taken = columns.count - left < PANEL ? (int)(columns.count - left) : PANEL;
    terms t = {.is_taken = taken == PANEL ? ~(uint64_t)0 : ((uint64_t)1 << taken) - 1};
    for (int j = 0; j < taken; j++) {
        const int8_t *vector = columns.bytes + width * columns.which[left + j];
        for (ptrdiff_t w = 0; w < width / 4; w++) {
            uint32_t word;
            memcpy(&word, vector + 4 * w, 4);
            panel[PANEL * w + j] = word ^ flip;
        }
        t.scales[j] = columns.scales[left + j], t.offsets[j] = columns.offsets[left + j];
        t.levels[j] = columns.levels[left + j], t.factors[j] = weights ? weights[left + j] : 0;
    }
    return t;
}

static inline ptrdiff_t list_hits(uint64_t hits, ptrdiff_t row, ptrdiff_t left, int32_t *rows, int32_t *columns) {
    ptrdiff_t count = 0;
    for (; hits; hits &= hits - 1) rows[count] = (int32_t)row, columns[count++] = (int32_t)(left + __builtin_ctzll(hits));
    return count;
}

/* The instruction multiplies unsigned by signed bytes, so the columns get 128 more, and each sum starts that much lower. */
VNNI static ptrdiff_t by_vnni(side rows, side columns, ptrdiff_t width, uint32_t *panel, int32_t *found_rows,
                              int32_t *found_columns, ptrdiff_t room, const float *weights, double *excesses) {
    ptrdiff_t found = 0, words = width / 4;
    for (ptrdiff_t left = 0; left < columns.count; left += PANEL) {
        terms t = lay_out(columns, left, width, weights, 0x80808080u, panel);
        for (ptrdiff_t top = 0; top < rows.count; top += ROWS) {
            const int8_t *vector[ROWS];
            ptrdiff_t row[ROWS];
            __m512i sums[ROWS][4];
            UNROLL for (int i = 0; i < ROWS; i++) {
                row[i] = top + i < rows.count ? top + i : top;
                vector[i] = rows.bytes + width * rows.which[row[i]];
                UNROLL for (int v = 0; v < 4; v++) sums[i][v] = _mm512_set1_epi32(-128 * rows.totals[row[i]]);
            }
            for (ptrdiff_t w = 0; w < words; w++) {
                __m512i theirs[4];
                UNROLL for (int v = 0; v < 4; v++) theirs[v] = _mm512_loadu_si512(panel + PANEL * w + 16 * v);
                UNROLL for (int i = 0; i < ROWS; i++) {
                    int32_t word;
                    memcpy(&word, vector[i] + 4 * w, 4);
                    __m512i ours = _mm512_set1_epi32(word);
                    /* As an intrinsic, GCC copies each sum to another register and back. */
                    UNROLL for (int v = 0; v < 4; v++)
                        __asm__("vpdpbusd %2, %1, %0" : "+v"(sums[i][v]) : "v"(theirs[v]), "v"(ours));
                }
            }
            uint64_t hits[ROWS] = {0};
            UNROLL for (int i = 0; i < ROWS; i++) {
                __m512 scale = _mm512_set1_ps(rows.scales[row[i]]), offset = _mm512_set1_ps(rows.offsets[row[i]]);
                __m512 level = _mm512_set1_ps(rows.levels[row[i]]), zero = _mm512_setzero_ps(), excess = zero;
                UNROLL for (int v = 0; v < 4; v++) {
                    __m512 product = _mm512_mul_ps(_mm512_cvtepi32_ps(sums[i][v]), _mm512_loadu_ps(t.scales + 16 * v));
                    __m512 both = _mm512_add_ps(offset, _mm512_loadu_ps(t.offsets + 16 * v));
                    __m512 score = _mm512_fmadd_ps(product, scale, both);
                    __m512 least = _mm512_min_ps(level, _mm512_loadu_ps(t.levels + 16 * v));
                    __m512 above = _mm512_max_ps(_mm512_sub_ps(score, least), zero);
                    if (weights) excess = _mm512_fmadd_ps(above, _mm512_loadu_ps(t.factors + 16 * v), excess);
                    else hits[i] |= (uint64_t)_mm512_cmp_ps_mask(score, least, _CMP_GE_OQ) << (16 * v);
                }
                if (weights && top + i < rows.count) excesses[top + i] += _mm512_reduce_add_ps(excess);
            }
            if (weights) continue;
            if (found + ROWS * PANEL > room) return -1;
            for (int i = 0; i < ROWS && top + i < rows.count; i++)
                found += list_hits(hits[i] & t.is_taken, top + i, left, found_rows + found, found_columns + found);
        }
    }
    return found;
}

#define LOAD(address) _mm256_loadu_si256((const __m256i *)(address))

/* The products of ROWS rows, which follow each other in `ours`, with 16 columns. */
AVX2 static inline void multiply(const uint32_t *ours, const uint32_t *panel, const uint32_t *starts, ptrdiff_t words,
                                 __m256i sums[ROWS][2]) {
    UNROLL for (int i = 0; i < ROWS; i++) sums[i][0] = sums[i][1] = _mm256_setzero_si256();
    for (ptrdiff_t first = 0; first < words; first += RUN, starts += PANEL) {
        __m256i halves[ROWS][2];
        UNROLL for (int i = 0; i < ROWS; i++) halves[i][0] = LOAD(starts), halves[i][1] = LOAD(starts + 8);
        for (ptrdiff_t w = first, end = first + RUN < words ? first + RUN : words; w < end; w++) {
            __m256i theirs[2] = {LOAD(panel + PANEL * w), LOAD(panel + PANEL * w + 8)}, product;
            UNROLL for (int i = 0; i < ROWS; i++) {
                __m256 word = _mm256_broadcast_ss((const float *)(ours + i * words + w));
                /* As intrinsics, GCC finds too few registers. */
                UNROLL for (int v = 0; v < 2; v++)
                    __asm__("vpmaddubsw %3, %2, %1; vpaddw %1, %0, %0"
                            : "+x"(halves[i][v]), "=&x"(product)
                            : "x"(word), "x"(theirs[v]));
            }
        }
        UNROLL for (int i = 0; i < ROWS; i++)
            UNROLL for (int v = 0; v < 2; v++)
                sums[i][v] = _mm256_add_epi32(sums[i][v], _mm256_madd_epi16(halves[i][v], _mm256_set1_epi16(1)));
    }
}

/* Here it is the rows that get more, and each run starts that much lower. Both stand behind the panel. */
AVX2 static ptrdiff_t by_avx2(side rows, side columns, ptrdiff_t width, uint32_t *panel, int32_t *found_rows,
                              int32_t *found_columns, ptrdiff_t room, const float *weights, double *excesses) {
    ptrdiff_t found = 0, words = width / 4, runs = (words + RUN - 1) / RUN;
    uint32_t *starts = panel + PANEL * words, *ours = starts + PANEL * runs;
    for (ptrdiff_t left = 0; left < columns.count; left += PANEL) {
        terms t = lay_out(columns, left, width, weights, 0, panel);
        memset(starts, 0, PANEL * runs * sizeof *starts);
        for (ptrdiff_t w = 0; w < words; w++)
            for (int j = 0; j < PANEL; j += 8) {
                __m256i *start = (__m256i *)(starts + PANEL * (w / RUN) + j);
                __m256i surplus = _mm256_maddubs_epi16(_mm256_set1_epi8(LARGEST), LOAD(panel + PANEL * w + j));
                _mm256_storeu_si256(start, _mm256_sub_epi16(LOAD(start), surplus));
            }
        for (ptrdiff_t top = 0; top < rows.count; top += ROWS) {
            int count = rows.count - top < ROWS ? (int)(rows.count - top) : ROWS;
            for (int i = 0; i < count; i++) {
                const int8_t *restrict vector = rows.bytes + width * rows.which[top + i];
                uint8_t *restrict raised = (uint8_t *)(ours + i * words);
                _Pragma("omp simd") for (ptrdiff_t u = 0; u < width; u++) raised[u] = (uint8_t)(vector[u] + LARGEST);
            }
            __m256i sums[PANEL / 16][ROWS][2];
            for (int j = 0; j < PANEL; j += 16) multiply(ours, panel + j, starts + j, words, sums[j / 16]);
            if (!weights && found + ROWS * PANEL > room) return -1;
            for (int i = 0; i < count; i++) {
                __m256 scale = _mm256_set1_ps(rows.scales[top + i]), offset = _mm256_set1_ps(rows.offsets[top + i]);
                __m256 level = _mm256_set1_ps(rows.levels[top + i]), zero = _mm256_setzero_ps(), excess = zero;
                uint64_t hits = 0;
                UNROLL for (int v = 0; v < PANEL / 8; v++) {
                    __m256 product = _mm256_cvtepi32_ps(sums[v / 2][i][v % 2]) * _mm256_loadu_ps(t.scales + 8 * v);
                    __m256 score = _mm256_fmadd_ps(product, scale, offset + _mm256_loadu_ps(t.offsets + 8 * v));
                    __m256 least = _mm256_min_ps(level, _mm256_loadu_ps(t.levels + 8 * v));
                    __m256 above = _mm256_max_ps(score - least, zero);
                    if (weights) excess = _mm256_fmadd_ps(above, _mm256_loadu_ps(t.factors + 8 * v), excess);
                    else hits |= (uint64_t)_mm256_movemask_ps(_mm256_cmp_ps(score, least, _CMP_GE_OQ)) << (8 * v);
                }
                if (weights) excesses[top + i] += ((excess[0] + excess[4]) + (excess[2] + excess[6])) +
                                                  ((excess[1] + excess[5]) + (excess[3] + excess[7]));
                else found += list_hits(hits & t.is_taken, top + i, left, found_rows + found, found_columns + found);
            }
        }
    }
    return found;
}
#else
#define has_vnni() 0
#define has_avx2() 0
#define by_vnni(...) -1
#define by_avx2(...) -1
#endif

/* It returns how many pairs it has listed, or -1 if there is no room for them. With `weights`, it lists none, and adds
 * each row's weighted excess over the levels to `excesses`. */
#define screen(...) (has_vnni() ? by_vnni(__VA_ARGS__) : by_avx2(__VA_ARGS__))

#define SQUARES(T)                                                                                                     \
    CLONED static void squares_##T(const T *ours, const int32_t *rows, const T *theirs, const int32_t *columns,        \
                                   ptrdiff_t width, ptrdiff_t count, double *out) {                                    \
        for (ptrdiff_t i = 0; i < count; i++) {                                                                        \
            const T *a = ours + width * rows[i], *b = theirs + width * columns[i];                                     \
            T total = 0;                                                                                               \
            _Pragma("omp simd simdlen(32) reduction(+:total)") for (ptrdiff_t u = 0; u < width; u++)                   \
                total += (a[u] - b[u]) * (a[u] - b[u]);                                                                \
            out[i] = total;                                                                                            \
        }                                                                                                              \
    }

SQUARES(float)
SQUARES(double)

CLONED static void squares_from(const double *start, const double *axes, ptrdiff_t width, ptrdiff_t count, double *out) {
    memset(out, 0, count * sizeof *out);
    for (ptrdiff_t u = 0; u < width; u++, axes += count) {
        const double own = start[u];
        _Pragma("omp simd") for (ptrdiff_t j = 0; j < count; j++) out[j] += (own - axes[j]) * (own - axes[j]);
    }
}
