/* Diagonalising transport across a cell, and remembering the results. */
#include "solve/characteristics/modes.h"

#include "base/eigen.h"
#include "base/matrix.h"
#include "base/memory.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum { N = TH_NODES, BUCKET_BITS = 10, BUCKETS = 1 << BUCKET_BITS };

struct th_modes_entry {
    th_modes modes; /* on a cache line, inside `block` */
    int64_t key[2];
    struct th_modes_entry *next;
    void *block;
};

/* a ∂s, and at an end where f enters, |a| f times a delta function. */
static void make_transport(const th_basis *basis, double left, double right, double *B) {
    for (size_t n = 0; n < N; n++)
        for (size_t j = 0; j < N; j++)
            B[n * N + j] = (left + (right - left) * basis->node[n]) * basis->slope[n][j] +
                           fmax(left, 0) * basis->lift[0][n] * basis->end[0][j] +
                           fmax(-right, 0) * basis->lift[1][n] * basis->end[1][j];
}

static double size(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

/* Brings the largest entry of the rows and columns from c on to the diagonal. */
static void pivot(double complex U[N][N], size_t c, size_t *unknown) {
    size_t row = c;
    size_t column = c;
    double largest = 0;
    for (size_t r = c; r < N; r++)
        for (size_t j = c; j < N; j++)
            if (size(U[r][j]) > largest) {
                largest = size(U[r][j]);
                row = r;
                column = j;
            }
    for (size_t j = 0; j < N; j++) {
        const double complex kept = U[c][j];
        U[c][j] = U[row][j];
        U[row][j] = kept;
    }
    for (size_t r = 0; r < N; r++) {
        const double complex kept = U[r][c];
        U[r][c] = U[r][column];
        U[r][column] = kept;
    }
    const size_t kept = unknown[c];
    unknown[c] = unknown[column];
    unknown[column] = kept;
}

/* The null vector of B − β. Under complete pivoting it is the last pivot that vanishes. */
static void find_eigenvector(const double *B, double complex beta, double complex *vector) {
    double complex U[N][N];
    size_t unknown[N];
    for (size_t r = 0; r < N; r++) {
        unknown[r] = r;
        for (size_t j = 0; j < N; j++)
            U[r][j] = r == j ? B[r * N + j] - beta : B[r * N + j];
    }
    for (size_t c = 0; c + 1 < N; c++) {
        pivot(U, c, unknown);
        const double complex inverse = 1 / U[c][c];
        for (size_t j = c + 1; j < N; j++) {
            U[c][j] *= inverse;
            for (size_t r = c + 1; r < N; r++)
                U[r][j] -= U[r][c] * U[c][j];
        }
    }
    for (size_t c = N; c-- > 0;) {
        vector[unknown[c]] = c + 1 == N;
        for (size_t j = c + 1; j < N; j++)
            vector[unknown[c]] -= U[c][j] * vector[unknown[j]];
    }
}

/* Complex pairs fill the places from the first on, and real eigenvalues from the last back. */
static void diagonalise(const double *B, th_modes *modes) {
    const double real_below = 1e-7; /* far above the rounding of an eigenvalue */
    double complex beta[N];
    double complex vector[N];
    th_real_eigenvalues(N, B, beta);
    for (size_t e = 0, pair = 0, single = N; e < N && pair < single; e++) {
        if (cimag(beta[e]) < -real_below)
            continue;
        const bool is_real = cimag(beta[e]) <= real_below;
        find_eigenvector(B, is_real ? creal(beta[e]) : beta[e], vector);
        for (size_t part = 0; part < (is_real ? 1 : 2) && pair < single; part++) {
            const size_t place = is_real ? --single : pair++;
            modes->re[place] = creal(beta[e]);
            modes->im[place] = is_real ? 0 : part ? -cimag(beta[e]) : cimag(beta[e]);
            for (size_t n = 0; n < N; n++)
                modes->from_modes.column[place][n] = part ? cimag(vector[n]) : creal(vector[n]);
        }
    }
}

static void make_modes(const th_basis *basis, double left, double right, th_modes *modes) {
    double B[N * N];
    make_transport(basis, left, right, B);
    if (left == 0 && right == 0)
        th_matrix_scalar(N, 1, (double *)&modes->from_modes);
    else
        diagonalise(B, modes);
    /* B has distinct eigenvalues at all but isolated ratios, so it has an inverse. */
    (void)th_matrix_inverse(N, (const double *)&modes->from_modes, (double *)&modes->to_modes);
    for (size_t side = 0; side < 2; side++) {
        th_map_add(&modes->to_modes, 1, basis->lift[side], modes->lift[side]);
        for (size_t n = 0; n < N; n++)
            modes->end[side][n] = th_nodes_dot(basis->end[side], modes->from_modes.column[n]);
    }
}

const th_modes *th_modes_find(th_modes_cache *cache, const th_basis *basis, double left,
                              double right) {
    const double grain = 0x1p-44; /* speeds that differ by rounding share their modes */
    const double speed = fmax(fabs(left), fabs(right));
    const double unit = speed > 0 ? speed * grain : 1;
    const int64_t key[2] = {(int64_t)(left / unit), (int64_t)(right / unit)};
    const uint64_t golden = 0x9e3779b97f4a7c15U; /* Fibonacci hashing */
    const uint64_t hash = ((uint64_t)key[0] * 5 + (uint64_t)key[1]) * golden;
    if (!cache->buckets)
        cache->buckets = th_alloc(BUCKETS, sizeof(struct th_modes_entry *));
    if (!cache->buckets)
        return NULL;
    struct th_modes_entry **bucket = cache->buckets + (hash >> (64 - BUCKET_BITS));
    struct th_modes_entry *entry = *bucket;
    while (entry && (entry->key[0] != key[0] || entry->key[1] != key[1]))
        entry = entry->next;
    if (entry)
        return &entry->modes;

    void *block = th_alloc(1, sizeof *entry + TH_LINE * sizeof(double));
    if (!block)
        return NULL;
    entry = (void *)th_align(block);
    *entry = (struct th_modes_entry){.key = {key[0], key[1]}, .next = *bucket, .block = block};
    make_modes(basis, (double)key[0] * grain, (double)key[1] * grain, &entry->modes);
    *bucket = entry;
    cache->count++;
    return &entry->modes;
}

void th_modes_clear(th_modes_cache *cache) {
    for (size_t b = 0; cache->buckets && b < BUCKETS; b++)
        while (cache->buckets[b]) {
            void *block = cache->buckets[b]->block;
            cache->buckets[b] = cache->buckets[b]->next;
            free(block);
        }
    free(cache->buckets);
    *cache = (th_modes_cache){0};
}
