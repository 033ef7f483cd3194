#include "solve/fourier/line.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/matrix.h"
#include "model/limit.h"
#include "solve/fourier/ring.h"

#include <stdlib.h>
#include <string.h>

/* Tails with this share of the tolerance may wrap round a box, which keeps their mass. */
static const double FAINT = 1e-5;

/* In octets: 128 MB. */
static const double MOST_PROPAGATORS = 0x1p20;

/* Widens a range to take in the real parts of a matrix's eigenvalues, less a shift. */
static void include_eigenvalues(size_t k, const double *A, double shift, double range[2]) {
    double complex values[TAHO_MAX_COMPONENTS];
    values[0] = A[0];
    if (k > 1)
        th_real_eigenvalues(k, A, values);
    for (size_t c = 0; c < k; c++) {
        const double value = creal(values[c]) - shift;
        range[0] = value < range[0] ? value : range[0];
        range[1] = value > range[1] ? value : range[1];
    }
}

void th_waves_include(th_waves *waves, const th_line *line, const double *slopes) {
    const taho_model *model = line->generator.model;
    const size_t k = model->k;
    double drift[TH_MAX_SQUARE];
    double diffusion[TH_MAX_SQUARE];
    th_chapman_enskog(model, slopes, drift, diffusion);
    include_eigenvalues(k, drift, line->generator.drift, waves->speeds);
    include_eigenvalues(k, diffusion, 0, waves->diffusion);
    for (size_t i = 0; i < model->m; i++)
        include_eigenvalues(k, slopes + i * k * k, 0, waves->weights);
    waves->diffusion[0] = fmax(waves->diffusion[0], 0);
}

/* In the frame u has the flux J = (A − a) u + Σ (λ_i − λ_last) g_i, and g_i has the flux
 * (λ_i − a)(W_i u + g_i) − W_i J. */
static void fill_transport(const th_generator *generator) {
    const taho_model *model = generator->model;
    const size_t k = generator->k;
    const size_t n = generator->n;
    double *J = generator->V + (n - k) * n;
    for (size_t c = 0; c < k; c++) {
        memcpy(J + c * n + n - k, model->A + c * k, k * sizeof *J);
        J[c * n + n - k + c] -= generator->drift;
        for (size_t i = 0; i + 1 < model->m; i++)
            J[c * n + i * k + c] = model->lambda[i] - model->lambda[model->m - 1];
    }
    for (size_t row = 0; row < n - k; row++) {
        const double velocity = model->lambda[row / k] - generator->drift;
        generator->V[row * n + row] = velocity;
        th_axpy(k, velocity, model->W + row * k, generator->V + row * n + n - k);
    }
    th_matrix_add_product(n - k, k, n, -1, model->W, J, generator->V);
}

taho_status th_line_open(th_line *line, const th_problem *problem, bool all_rows) {
    if (th_problem_is_ring(problem)) {
        TH_TRY(th_ring_model(&line->about_mean, problem));
        line->period = problem->data.x_max - problem->data.x_min;
        line->level = th_max_abs(problem->model->k, problem->data.mass) / line->period;
    }
    const taho_model *model = line->about_mean ? line->about_mean : problem->model;
    const size_t k = model->k;
    const size_t n = k * model->m;
    double *V = th_alloc(2 * n * n, sizeof *V);
    if (!V)
        return TAHO_ERROR_MEMORY;
    double speeds[2] = {HUGE_VAL, -HUGE_VAL};
    include_eigenvalues(k, model->A, 0, speeds);
    const double drift = (speeds[0] + speeds[1]) / 2;
    for (size_t i = 0; i < model->m; i++)
        include_eigenvalues(1, model->lambda + i, drift, line->velocities);
    const double spread = fmax(-line->velocities[0], line->velocities[1]);

    line->problem = problem;
    line->loops = TH_BEST_ISA(th_mode_loops);
    line->generator = (th_generator){model, k, n, 0, drift, spread, 0, V, V + n * n};
    fill_transport(&line->generator);
    line->at_rest = (th_waves){{0, 0}, {HUGE_VAL, 0}, {1, 0}};
    th_waves_include(&line->at_rest, line, model->W);

    memcpy(line->rest, model->M_rest, (n - k) * sizeof *line->rest);
    memcpy(line->rest + n - k, model->rest, k * sizeof *line->rest);
    th_pulse_find(&line->pulse, &problem->data.panels, all_rows ? 0 : n - k, line->rest);
    th_envelope_find(&line->envelope, &line->pulse, &problem->data);
    line->origin = (line->pulse.low + line->pulse.high) / 2;
    th_pulse_extent(&line->pulse, FAINT * problem->tolerance, line->extent);
    line->extent[0] -= line->origin;
    line->extent[1] -= line->origin;
    return TAHO_OK;
}

void th_line_close(th_line *line) {
    th_spectrum_release(&line->spectrum);
    th_fft_release(&line->fft);
    free(line->generator.V);
    taho_model_destroy(line->about_mean);
}

th_travel th_travel_on(th_travel travel, const th_waves *waves, double h) {
    travel.t += h;
    travel.distances[0] += h * waves->speeds[0];
    travel.distances[1] += h * waves->speeds[1];
    travel.variance += 2 * h * waves->diffusion[1];
    return travel;
}

/* A particle makes flights of mean time τ, so Bernstein's inequality bounds how far it strays from
 * the long waves. Nor can it outrun the velocities. */
void th_line_spread(const th_line *line, const th_travel *travel, double z, double ends[2]) {
    const double flight = line->generator.model->tau * (line->velocities[1] - line->velocities[0]);
    const double stray = sqrt(2 * z * travel->variance) + z * flight;
    ends[0] += fmax(travel->t * line->velocities[0], travel->distances[0] - stray);
    ends[1] += fmin(travel->t * line->velocities[1], travel->distances[1] + stray);
}

void th_line_convert(const th_line *line, double sign, size_t octets, th_octet *y, size_t stride) {
    const size_t k = line->generator.k;
    const size_t others = line->generator.n - k;
    for (size_t row = 0; row < others; row++)
        for (size_t c = 0; c < k; c++)
            th_axpy(octets * 2 * TH_LINE, sign * line->generator.model->W[row * k + c],
                    (const double *)(y + (others + c) * stride), (double *)(y + row * stride));
}

/* A result has several nodes to a mode, and a mode that takes steps has a propagator. */
double th_line_most_octets(const th_line *line) {
    const double propagator =
        line->generator.rank > 0 ? (double)th_propagator_size(&line->generator) : 1;
    return fmin(th_problem_most_cells(line->problem) / (4 * TH_LINE),
                MOST_PROPAGATORS / propagator);
}

taho_status th_line_check_octets(const th_line *line, size_t octets) {
    if ((double)octets > th_line_most_octets(line))
        return TH_FAIL(TAHO_ERROR_LIMIT, "the solution needs more than %.3g Fourier modes",
                       TH_LINE * th_line_most_octets(line));
    return TAHO_OK;
}
