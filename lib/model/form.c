/* DᵀD = H says that the rows of D are orthonormal in the product a H⁻¹ bᵀ, and then row r of D H⁻¹
 * is column r of D⁻¹. Each row after the first k comes from an earlier one times Λ, which is
 * Lanczos's way to the moments: it stays accurate where the powers λ_iⁿ would not. */
#include "model/form.h"

#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "model/entropy.h"

#include <taho/analysis.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double dot(size_t n, const double *a, const double *b) {
    double sum = 0;
    for (size_t s = 0; s < n; s++)
        sum += a[s] * b[s];
    return sum;
}

/* row H⁻¹, where H⁻¹ has the blocks W_i E⁻¹. */
static void write_dual(const taho_model *model, const double *E_inverse, const double *row,
                       double *dual) {
    const size_t k = model->k;
    memset(dual, 0, model->m * k * sizeof *dual);
    for (size_t i = 0; i < model->m; i++) {
        double weighted[TAHO_MAX_COMPONENTS] = {0};
        th_matrix_add_product(1, k, k, 1, row + i * k, model->W + i * k * k, weighted);
        th_matrix_add_product(1, k, k, 1, weighted, E_inverse, dual + i * k);
    }
}

taho_status th_form_create(double **out, const taho_model *model, const double *symmetriser) {
    const size_t k = model->k;
    const size_t n = model->m * k;
    double E[TH_MAX_SQUARE];
    double E_inverse[TH_MAX_SQUARE];
    *out = NULL;
    TH_TRY(th_model_check_terms_taken(model, 0, "the conservative-dissipative form"));
    TH_TRY(th_read_symmetriser(model, symmetriser, E));
    (void)th_matrix_inverse(k, E, E_inverse); /* it is positive definite */
    double *D = th_alloc(2 * n * n, sizeof *D);
    if (!D)
        return TAHO_ERROR_MEMORY;
    double *duals = D + n * n;
    for (size_t r = 0; r < n; r++) {
        double *row = D + r * n;
        for (size_t s = 0; s < n; s++)
            row[s] =
                r < k ? s % k == r : D[(r - k) * n + s] * (model->lambda[s / k] / model->speed);
        for (int pass = 0; pass < 2; pass++) /* the second removes the rounding of the first */
            for (size_t p = 0; p < r; p++)
                th_axpy(n, -dot(n, row, duals + p * n), D + p * n, row);
        write_dual(model, E_inverse, row, duals + r * n);
        const double scale = 1 / sqrt(dot(n, row, duals + r * n));
        th_scale(n, scale, row, row);
        th_scale(n, scale, duals + r * n, duals + r * n);
    }
    *out = D;
    return TAHO_OK;
}

void th_form_z(const taho_model *model, const double *D, size_t points, const double *f, double *z,
               size_t z_stride) {
    const size_t n = model->m * model->k;
    for (size_t r = model->k; r < n; r++, z += z_stride) {
        memset(z, 0, points * sizeof *z);
        for (size_t s = 0; s < n; s++)
            for (size_t j = 0; j < points; j++)
                z[j] += D[r * n + s] * (f[s * points + j] - model->M_rest[s]);
    }
}

/* Entry (r, s) of DᵀD, which is 0 outside the diagonal blocks. */
static double h_entry(size_t k, size_t n, const double *D, size_t r, size_t s) {
    double sum = 0;
    for (size_t p = 0; p < n && r / k == s / k; p++)
        sum += D[p * n + r] * D[p * n + s];
    return sum;
}

/* Entry (r, s) of D Λ D⁻¹, which is 0 more than k places from the diagonal. */
static double a_entry(const taho_model *model, const double *D, size_t r, size_t s) {
    const size_t n = model->m * model->k;
    const size_t first = th_min(r, s);
    const size_t last = th_max(r, s);
    double sum = 0;
    for (size_t p = 0; p < n && last - first <= model->k; p++)
        sum += D[first * n + p] * model->lambda[p / model->k] * D[(n + last) * n + p];
    return sum;
}

taho_status taho_model_dissipative_form(const taho_model *model, const double *symmetriser,
                                        double *d, double *d_inverse, double *h, double *a,
                                        size_t count) {
    TH_NEED(model);
    const size_t n = model->m * model->k;
    TH_TRY(th_check_count("each matrix", model, count, n * n));
    double *D = NULL;
    TH_TRY(th_form_create(&D, model, symmetriser));
    for (size_t e = 0; e < n * n; e++) {
        if (d)
            d[e] = D[e];
        if (d_inverse)
            d_inverse[e] = D[(n + e % n) * n + e / n];
        if (h)
            h[e] = h_entry(model->k, n, D, e / n, e % n);
        if (a)
            a[e] = a_entry(model, D, e / n, e % n);
    }
    free(D);
    return TAHO_OK;
}

taho_status taho_model_f_to_z(const taho_model *model, const double *symmetriser, size_t points,
                              const double *f, double *u, double *z) {
    TH_NEED(model);
    TH_NEED(z);
    const size_t k = model->k;
    TH_TRY(th_check_points(points, model->m * k));
    TH_TRY(th_check_values("f", f, model->m * k * points));
    double *D = NULL;
    TH_TRY(th_form_create(&D, model, symmetriser));
    th_form_z(model, D, points, f, z, points);
    free(D);
    if (!u)
        return TAHO_OK;
    memcpy(u, f, k * points * sizeof *u);
    for (size_t i = 1; i < model->m; i++)
        th_axpy(k * points, 1, f + i * k * points, u);
    return TAHO_OK;
}

/* f = M(u*) + W (u − u*) + D⁻¹ (0, Z̃) */
taho_status taho_model_z_to_f(const taho_model *model, const double *symmetriser, size_t points,
                              const double *u, const double *z, double *f) {
    TH_NEED(model);
    const size_t k = model->k;
    const size_t n = model->m * k;
    TH_TRY(th_model_check_batch(model, points, u, "f", f, n));
    TH_TRY(th_check_values("z", z, (n - k) * points));
    double *D = NULL;
    TH_TRY(th_form_create(&D, model, symmetriser));
    for (size_t s = 0; s < n; s++, f += points) {
        for (size_t j = 0; j < points; j++) {
            f[j] = model->M_rest[s];
            for (size_t c = 0; c < k; c++)
                f[j] += model->W[s * k + c] * (u[c * points + j] - model->rest[c]);
        }
        for (size_t r = k; r < n; r++)
            th_axpy(points, D[(n + r) * n + s], z + (r - k) * points, f);
    }
    free(D);
    return TAHO_OK;
}
