/* The trapezoidal rule along each characteristic, in KINETIC2's shifted variable. A node of f_i
 * needs the other f at its own place, and gets them by cubic interpolation through one common grid.
 * That grid moves midway between the outermost velocities. */
#include "solve/bundle.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

/* The loops below have a fixed length, so that compilers vectorise them. */

/* to[j] = from at j + s, for |s| ≤ 1/2. It reads two values beyond each end. */
static void shift(double s, const double *restrict from, double *restrict to) {
    if (s == 0) {
        memcpy(to, from, TH_CHUNK * sizeof *to);
        return;
    }
    const double a = s < 0 ? s + 1 : s;
    const double w[3] = {-a * (a - 1) * (a - 2) / 6, -(a + 1) * a * (a - 2) / 2,
                         (a + 1) * a * (a - 1) / 6};
    const double *p = from - (s < 0) - 1;
    for (size_t j = 0; j < TH_CHUNK; j++)
        to[j] = p[j + 1] + w[0] * (p[j] - p[j + 1]) + w[1] * (p[j + 2] - p[j + 1]) +
                w[2] * (p[j + 3] - p[j + 1]);
}

static void add(const double *restrict from, double *restrict to) {
    for (size_t j = 0; j < TH_CHUNK; j++)
        to[j] += from[j];
}

static void subtract(const double *restrict a, const double *restrict b, double *restrict to) {
    for (size_t j = 0; j < TH_CHUNK + 4; j++)
        to[j] = a[j] - b[j];
}

static void relax(double omega, const double *restrict M, double *restrict f) {
    for (size_t j = 0; j < TH_CHUNK; j++)
        f[j] += omega * (M[j] - f[j]);
}

/* Fills `seen` and u on a chunk of the common grid. */
static void gather(const th_bundle *b, const double *slides, size_t first) {
    const size_t k = b->problem->model->k;
    for (size_t c = 0; c < k; c++) {
        double *u = b->u + c * b->nodes + first;
        memset(u, 0, TH_CHUNK * sizeof *u);
        for (size_t i = 0; i < b->problem->model->m; i++) {
            const size_t at = (i * k + c) * b->nodes + first;
            shift(slides[2 * i] - slides[2 * i + 1], b->f + at - (ptrdiff_t)slides[2 * i],
                  b->seen + at);
            add(b->seen + at, u);
        }
    }
}

/* f_i += ω (M_i(u) − f_i), on the nodes of f_i that are nearest to a chunk of the common grid. */
static taho_status collide(const th_bundle *b, size_t i, const double *slide, double omega,
                           size_t first) {
    const taho_model *model = b->problem->model;
    const size_t k = model->k;
    double *f = b->f + i * k * b->nodes + first - (ptrdiff_t)slide[0];
    double others[TH_CHUNK + 4];
    double u[TAHO_MAX_COMPONENTS][TH_CHUNK];
    double M[TAHO_MAX_COMPONENTS][TH_CHUNK];
    for (size_t c = 0; c < k; c++) {
        const double *all = b->u + c * b->nodes + first;
        if (slide[0] == slide[1]) {
            memcpy(u[c], all, sizeof u[c]);
            continue;
        }
        subtract(all - 2, b->seen + (i * k + c) * b->nodes + first - 2, others);
        shift(slide[1] - slide[0], others + 2, u[c]);
        add(f + c * b->nodes, u[c]);
    }
    TH_TRY(th_space_evaluate(&model->space, k, model->M + i * k * th_space_width(&model->space),
                             TH_CHUNK, &u[0][0], TH_CHUNK, &M[0][0], TH_CHUNK));
    for (size_t c = 0; c < k; c++)
        relax(omega, M[c], f + c * b->nodes);
    return TAHO_OK;
}

/* Collides at a time, on the common nodes from `first` to at least `end`. */
static taho_status step(const th_bundle *b, double t, double omega, size_t first, size_t end) {
    const size_t m = b->problem->model->m;
    double slides[2 * TAHO_MAX_UNKNOWNS]; /* of each grid: rounded, and exact */
    for (size_t i = 0; i < m; i++) {
        slides[2 * i + 1] = th_bundle_slide(b, i, t);
        slides[2 * i] = round(slides[2 * i + 1]);
    }
    for (size_t j = first - 2; j < end + TH_CHUNK + 2; j += TH_CHUNK)
        gather(b, slides, j);
    for (size_t j = first; j < end; j += TH_CHUNK)
        for (size_t i = 0; i < m; i++)
            TH_TRY(collide(b, i, slides + 2 * i, omega, j));
    return TAHO_OK;
}

taho_status th_bundle_march(const th_bundle *b, th_meter *meter) {
    const double h = b->t_end / b->plan.steps / b->problem->model->tau;
    const size_t steps = (size_t)b->plan.steps;
    double unreported = 0;
    for (size_t n = 0; n <= steps && b->t_end > 0; n++) {
        const double t = b->t_end * ((double)n / b->plan.steps);
        const double omega = n == 0 ? h / 2 : h / (1 + h / 2) / (n == steps ? 2 : 1);
        const size_t first = b->margin - TH_PAD - b->reach * n / steps;
        const size_t end = b->nodes - first;
        const double updates = th_rays_weight(b->problem) * (double)(end - first);
        TH_TRY(th_meter_charge(meter, (double)(end - first), 1, updates));
        TH_TRY(step(b, t, omega, first, end));
        unreported += updates;
        if (unreported > 4e6 || n == steps) {
            unreported = 0;
            TH_TRY(th_meter_report(meter, t));
        }
    }
    return TAHO_OK;
}
