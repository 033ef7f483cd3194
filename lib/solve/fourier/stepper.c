#include "solve/fourier/stepper.h"

#include "base/eigen.h"
#include "base/error.h"

#include <stdlib.h>
#include <string.h>

/* Grid points to a mode. What a product makes beyond the last mode then stays there, to be seen. */
enum { POINTS = 3 };
/* Octets of propagators, with which a small problem allocates once. */
enum { LEAST_ROOM = 255 };

taho_status th_stepper_open(th_stepper *stepper, const th_problem *problem) {
    TH_TRY(th_line_open(&stepper->line, problem, true));
    return th_nonlinearity_open(&stepper->nonlinearity, &stepper->line);
}

void th_stepper_close(th_stepper *stepper) {
    th_line_close(&stepper->line);
    free(stepper->nonlinearity.functions);
    free(stepper->storage.block);
    free(stepper->grids.block);
}

/* Moves y to rows that have octets to spare. */
static taho_status make_room(th_stepper *stepper, size_t octets) {
    const th_generator *generator = &stepper->line.generator;
    const size_t n = generator->n;
    const size_t each = th_propagator_size(generator);
    const size_t rows = 2 * n + generator->k + 5 * generator->rank + 2;
    const size_t stride =
        th_max(octets + octets / 2, LEAST_ROOM / each) | 1; /* odd, for the cache */
    th_octets storage = {0};
    TH_TRY(th_octets_reserve(&storage, (rows + each) * stride + 2 * each));
    th_modes modes = {stepper->modes.octets, 0, stride, stepper->modes.dkappa, .y = storage.at};
    modes.next = modes.y + n * stride;
    modes.u = modes.next + n * stride;
    modes.psi = modes.u + generator->k * stride;
    modes.gauge = modes.psi + 5 * generator->rank * stride;
    modes.propagators = modes.gauge + 2 * stride;
    modes.scratch = modes.propagators + each * stride;
    for (size_t row = 0; row < n && modes.octets > 0; row++)
        memcpy(modes.y + row * stride, stepper->modes.y + row * stepper->modes.stride,
               modes.octets * sizeof *modes.y);
    free(stepper->storage.block);
    stepper->storage = storage;
    stepper->modes = modes;
    stepper->ready = 0;
    return TAHO_OK;
}

static taho_status set_grid(th_stepper *stepper, size_t size) {
    const th_generator *generator = &stepper->line.generator;
    TH_TRY(th_fft_prepare(&stepper->line.fft, size));
    TH_TRY(th_octets_reserve(&stepper->grids,
                             (2 * generator->k + generator->rank) * size / TH_LINE / 2));
    stepper->u = (double *)stepper->grids.at;
    stepper->size = size;
    return TAHO_OK;
}

taho_status th_stepper_resize(th_stepper *stepper, size_t octets) {
    th_modes *modes = &stepper->modes;
    TH_TRY(th_line_check_octets(&stepper->line, octets));
    TH_TRY(set_grid(stepper, th_fft_size(POINTS * TH_LINE * (double)octets)));
    if (octets > modes->stride)
        TH_TRY(make_room(stepper, octets));
    modes->seen = th_min(stepper->size / 2 / TH_LINE, 2 * octets);
    for (size_t row = 0; row < stepper->line.generator.n && octets > modes->octets; row++)
        memset(modes->y + row * modes->stride + modes->octets, 0,
               (octets - modes->octets) * sizeof *modes->y);
    modes->octets = octets;
    stepper->ready = th_min(stepper->ready, octets);
    stepper->has_psi = false;
    return TAHO_OK;
}

static void set_length(th_stepper *stepper, double length) {
    stepper->length = length;
    stepper->modes.dkappa = 2 * TH_PI / length;
    stepper->ready = 0;
}

taho_status th_stepper_load(th_stepper *stepper, double length, size_t octets, const th_octet *y) {
    th_modes *modes = &stepper->modes;
    modes->octets = 0;
    set_length(stepper, length);
    TH_TRY(th_stepper_resize(stepper, octets));
    for (size_t row = 0; row < stepper->line.generator.n; row++)
        memcpy(modes->y + row * modes->stride, y + row * octets, octets * sizeof *y);
    return TAHO_OK;
}

/* What lies in the gap between the window and its image is shared smoothly between the two sides.
 * That keeps the mass, and turns no ripple into a long wave as a cut would. Returns a smooth mean
 * over the gap, which ripples do not show in either. */
static double unwrap(const th_stepper *stepper, const double window[2], size_t size,
                     const double *from, size_t wider, double *to) {
    const double cells = (double)size / stepper->length;
    const long long first = (long long)floor(window[0] * cells);
    const long long end = (long long)ceil(window[1] * cells);
    const double gap = 1 / (double)(first + (long long)size - end + 1);
    double mean = 0;
    memset(to, 0, wider * sizeof *to);
    for (long long j = first; j < end; j++)
        to[(size_t)j & (wider - 1)] = from[(size_t)j & (size - 1)];
    for (long long j = end; j < first + (long long)size; j++) {
        const double s = (double)(j - end + 1) * gap;
        const double value = from[(size_t)j & (size - 1)];
        const double left = value * s * s * s * (10 - s * (15 - 6 * s));
        to[((size_t)j - size) & (wider - 1)] = left;
        to[(size_t)j & (wider - 1)] = value - left;
        mean += 30 * s * s * (1 - s) * (1 - s) * gap * value;
    }
    return mean;
}

taho_status th_stepper_widen(th_stepper *stepper, const double window[2], size_t factor,
                             double *strayed) {
    const th_modes *modes = &stepper->modes;
    th_fft *fft = &stepper->line.fft;
    const size_t octets = modes->octets;
    const size_t size = stepper->size;
    TH_TRY(th_stepper_resize(stepper, factor * octets));
    const size_t needed = stepper->size;
    TH_TRY(set_grid(stepper, factor * size));
    double *wide = stepper->u + size;
    for (size_t row = 0; row < stepper->line.generator.n; row++) {
        th_octet *y = modes->y + row * modes->stride;
        th_fft_inverse(fft, size, octets, y, stepper->u);
        const double mean = unwrap(stepper, window, size, stepper->u, factor * size, wide);
        if (row + stepper->line.generator.k >= stepper->line.generator.n)
            *strayed = fmax(*strayed, fabs(mean));
        th_fft_forward(fft, factor * size, wide, factor * octets, y);
    }
    stepper->size = needed;
    set_length(stepper, (double)factor * stepper->length);
    return TAHO_OK;
}

/* ψ at a stage, from the modes of its u. */
static taho_status find_psi(th_stepper *stepper, const th_octet *u, size_t stage) {
    const th_generator *generator = &stepper->line.generator;
    const th_modes *modes = &stepper->modes;
    const size_t size = stepper->size;
    double *psi = stepper->u + generator->k * size;
    for (size_t c = 0; c < generator->k; c++)
        th_fft_inverse(&stepper->line.fft, size, modes->octets, u + c * modes->stride,
                       stepper->u + c * size);
    TH_TRY(th_nonlinearity_evaluate(&stepper->nonlinearity, size, stepper->u, psi,
                                    psi + generator->rank * size));
    for (size_t r = 0; r < generator->rank; r++)
        th_fft_forward(&stepper->line.fft, size, psi + r * size,
                       stage == 3 ? modes->seen : modes->octets,
                       th_psi_row(modes, generator->rank, stage, r));
    return TAHO_OK;
}

taho_status th_stepper_begin(th_stepper *stepper) {
    const th_generator *generator = &stepper->line.generator;
    const th_modes *modes = &stepper->modes;
    TH_TRY(find_psi(stepper, modes->y + (generator->n - generator->k) * modes->stride, 0));
    stepper->has_psi = true;
    return TAHO_OK;
}

taho_status th_stepper_try(th_stepper *stepper, double h) {
    const th_generator *generator = &stepper->line.generator;
    const th_mode_loops *loops = stepper->line.loops;
    const th_modes *modes = &stepper->modes;
    while (stepper->ready > 0 && stepper->h < h) {
        loops->redouble(generator, modes, stepper->ready);
        stepper->h *= 2;
    }
    loops->exponentiate(generator, modes, stepper->h == h ? stepper->ready : 0, h);
    stepper->h = h;
    stepper->ready = modes->octets;
    for (int stage = 0; stage < 3; stage++) {
        loops->stage(generator, modes, stage);
        TH_TRY(find_psi(stepper, modes->u, (size_t)stage + 1));
    }
    loops->stage(generator, modes, 3);
    return TAHO_OK;
}

void th_stepper_accept(th_stepper *stepper) {
    th_octet *old = stepper->modes.y;
    stepper->modes.y = stepper->modes.next;
    stepper->modes.next = old;
    stepper->has_psi = false;
}

double th_stepper_time(const th_stepper *stepper, double octets) {
    const th_generator *generator = &stepper->line.generator;
    const double rows = (double)(generator->k + generator->rank);
    const double size = fmax(TH_FFT_LEAST, 1.4 * POINTS * TH_LINE * octets);
    const double each_point = generator->model->space.callback ? 2 * rows * rows : 0.1 * rows;
    return 300 + 4 * size * (0.05 * rows * log2(size) + each_point) +
           2 * octets * (double)th_propagator_size(generator);
}

double th_stepper_setup_time(const th_stepper *stepper, double octets, double h) {
    const th_generator *generator = &stepper->line.generator;
    const double products = 10 + log2(1 + h / generator->model->tau);
    return octets * products * (double)(generator->n * th_propagator_size(generator)) / 2;
}
