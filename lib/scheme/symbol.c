#include "scheme/symbol.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "base/secular.h"
#include "scheme/theorem.h"

#include <math.h>
#include <stdlib.h>

taho_status th_linearise_again(th_linearised *linear, const double *u) {
    const th_family *family = linear->family;
    const taho_model *model = family->model;
    const size_t k = model->k;
    const size_t n = model->m * k;
    TH_TRY(th_space_differentiate(&model->space, n, model->M, 1, u, linear->W));
    TH_TRY(th_space_differentiate(&family->space, 3 * n, family->B, 1, u, linear->slope));
    for (size_t i = 0; i < model->m && family->has_faces; i++)
        for (size_t side = 0; side <= 2; side += 2) /* the mean of two faces is centred */
            th_theorem_add_face(model, family->rho, i, side ? 0.5 : -0.5, 1, linear->W + i * k * k,
                                linear->slope + (3 * i + side) * k * k);
    th_scale(3 * n * k, family->h, linear->slope, linear->slope);
    return TAHO_OK;
}

taho_status th_linearise(th_linearised **out, const th_family *family, const double *u) {
    const size_t k = family->space.k;
    const size_t n = family->model->m * k;
    th_linearised *linear = th_alloc(1, sizeof *linear + (7 * n * k + 2 * n * n) * sizeof(double));
    *out = NULL;
    if (!linear)
        return TAHO_ERROR_MEMORY;
    *linear = (th_linearised){
        .family = family, .k = k, .m = family->model->m, .G = (double complex *)(linear + 1)};
    linear->alpha = (double *)(linear->G + n * n);
    linear->slope = linear->alpha + 3 * n * k;
    linear->W = linear->slope + 3 * n * k;
    th_family_alpha(family, linear->alpha);
    const taho_status status = th_linearise_again(linear, u);
    if (status == TAHO_OK)
        *out = linear;
    else
        free(linear);
    return status;
}

void th_symbol(th_linearised *linear, double theta) {
    const size_t k = linear->k;
    const size_t n = linear->m * k;
    const double complex phase[3] = {cos(theta) - sin(theta) * I, 1, cos(theta) + sin(theta) * I};
    for (size_t r = 0; r < n; r++)
        for (size_t s = 0; s < n; s++) {
            double complex entry = 0;
            for (size_t l = 0; l < 3; l++) {
                const size_t e = ((r / k * 3 + l) * k + r % k) * k + s % k;
                entry += phase[l] * (linear->slope[e] + (r / k == s / k ? linear->alpha[e] : 0));
            }
            linear->G[r * n + s] = entry;
        }
}

double th_neutral_radius(const th_linearised *linear) {
    return 1 + (linear->family->space.callback ? 1e-9 : 1e-10);
}

/* For k = 1 the amplification matrix is diagonal, but for what each f_i gets from u. */
static bool scalar_radius(const th_linearised *linear, double theta, double *radius) {
    const double complex phase[3] = {cos(theta) - sin(theta) * I, 1, cos(theta) + sin(theta) * I};
    double complex *own = linear->G;
    double complex *from_u = own + linear->m;
    for (size_t i = 0; i < linear->m; i++) {
        own[i] = from_u[i] = 0;
        for (size_t l = 0; l < 3; l++) {
            own[i] += phase[l] * linear->alpha[3 * i + l];
            from_u[i] += phase[l] * linear->slope[3 * i + l];
        }
    }
    return th_secular_radius(linear->m, own, from_u, radius);
}

/* With fewer velocities the general method is as quick. */
enum { MANY_VELOCITIES = 8 };

double th_radius(th_linearised *linear, double theta) {
    double radius = 0;
    if (linear->k == 1 && linear->m >= MANY_VELOCITIES && scalar_radius(linear, theta, &radius))
        return radius;
    th_symbol(linear, theta);
    return th_spectral_radius(linear->m * linear->k, linear->G);
}

static taho_status radius_at(void *linear, double theta, double *radius) {
    *radius = th_radius(linear, theta);
    return TAHO_OK;
}

enum { EVEN = 24, LONG = 12, MODES = EVEN + LONG + 1 };

/* Evenly spaced modes down from π, then ever longer waves, then 0. */
static double mode_at(int n) {
    return TH_PI / EVEN * (n < EVEN ? EVEN - n : n + 1 < MODES ? pow(0.7, n + 1 - EVEN) : 0);
}

/* How high a peak beside a mode could be. A smooth one rises less above the mode than the nearest
 * modes fall below it. Where eigenvalues meet it is not smooth, so this looks further and doubles.
 */
static double reach_of(const th_peak *modes, int n) {
    double fall = 0;
    for (int near = n < 2 ? 0 : n - 2; near <= n + 2 && near < MODES; near++)
        fall = fmax(fall, modes[n].height - modes[near].height);
    return modes[n].height + 2 * fall;
}

th_peak th_fastest_mode(th_linearised *linear, double enough) {
    th_peak modes[MODES];
    for (int turn = 0; turn < MODES; turn++) {
        const int n = (MODES - turn) % MODES; /* growth mostly sets in at one of the two ends */
        modes[n].x = mode_at(n);
        modes[n].height = th_radius(linear, modes[n].x);
        if (modes[n].height > enough)
            return modes[n];
    }
    th_peak fastest = modes[MODES - 1];
    for (int n = 0; n + 1 < MODES && fastest.height <= enough; n++) {
        const th_peak *shorter = &modes[n > 0 ? n - 1 : 0];
        const th_peak *longer = &modes[n + 1];
        th_peak peak = modes[n];
        if (peak.height >= fmax(shorter->height, longer->height) &&
            reach_of(modes, n) > fmax(fastest.height, th_neutral_radius(linear)))
            (void)th_peak_climb(&peak, longer->x, shorter->x, 24, enough, radius_at, linear);
        if (peak.height > fastest.height)
            fastest = peak;
    }
    return fastest;
}
