/* The loops of loops.h. The Makefile compiles this file once for each instruction set. */
#include "solve/fourier/vector_weigh.h"

static shape shape_of(const th_generator *generator) {
    return (shape){generator->k, generator->n, generator->rank};
}

/* One component and two velocities have loops of their own. */
static const shape pair = {1, 2, 1};

static bool is_pair(const th_generator *generator) {
    return generator->n == 2 && generator->rank == 1;
}

static void exponentiate(const th_generator *generator, const th_modes *modes, size_t first,
                         double h) {
    if (is_pair(generator))
        exponentiate_shaped(pair, generator, modes, first, h);
    else
        exponentiate_shaped(shape_of(generator), generator, modes, first, h);
}

static void redouble(const th_generator *generator, const th_modes *modes, size_t octets) {
    if (is_pair(generator))
        redouble_shaped(pair, modes, octets);
    else
        redouble_shaped(shape_of(generator), modes, octets);
}

static void stage(const th_generator *generator, const th_modes *modes, int number) {
    if (is_pair(generator))
        stage_shaped(pair, modes, number);
    else
        stage_shaped(shape_of(generator), modes, number);
}

static th_sums weigh(const th_generator *generator, const th_modes *modes,
                     const th_scales *scales) {
    return is_pair(generator) ? weigh_shaped(pair, generator, modes, scales)
                              : weigh_shaped(shape_of(generator), generator, modes, scales);
}

static void square(const th_generator *generator, double dkappa, size_t p, double t, th_octet *y,
                   th_octet *scratch) {
    const shape s = {generator->k, generator->n, 0};
    for (size_t lane = 0; lane < TH_LINE; lane += LANES) {
        cvec *work = (cvec *)scratch;
        const cvec *D = exponential(s, generator, wavenumbers(dkappa, p + lane), t, work);
        cvec *old = D == work ? work + s.n * s.n : work;
        for (size_t i = 0; i < s.n; i++)
            old[i] = get(y + i, lane);
        for (size_t i = 0; i < s.n; i++) {
            cvec sum = old[i];
            for (size_t j = 0; j < s.n; j++)
                sum = times_plus(D[j * s.n + i], old[j], sum);
            put(y + i, lane, sum);
        }
    }
}

/* term ← h (L + 1/2τ) term, in the variables f, and sum += term. */
static void next_term(const th_generator *generator, vec kappa, double h, cvec *restrict term,
                      cvec *restrict sum) {
    const taho_model *model = generator->model;
    const size_t k = model->k;
    const double rho = h / model->tau;
    cvec u[TAHO_MAX_COMPONENTS];
    for (size_t c = 0; c < k; c++) {
        cvec total = term[c];
        for (size_t i = 1; i < model->m; i++)
            total = plus(total, term[i * k + c]);
        u[c] = scaled(rho, total);
    }
    for (size_t i = 0, row = 0; i < model->m; i++) {
        const cvec rate = {splat(-rho / 2),
                           kappa * splat(h * (generator->drift - model->lambda[i]))};
        for (size_t c = 0; c < k; c++, row++) {
            cvec z = times(rate, term[row]);
            for (size_t d = 0; d < k; d++)
                z = scaled_plus(model->W[row * k + d], u[d], z);
            term[row] = z;
            sum[row] = plus(sum[row], z);
        }
    }
}

static void sum_series(const th_generator *generator, double dkappa, size_t p, double t,
                       th_octet *f, th_octet *scratch) {
    const size_t n = generator->n;
    const double stretches = th_series_stretches(generator, dkappa * (double)(p + TH_LINE), t);
    const double h = t / stretches;
    const double shift = exp(-0.5 * h / generator->model->tau);
    cvec *term = (cvec *)scratch;
    cvec *sum = term + n;
    for (size_t lane = 0; lane < TH_LINE; lane += LANES) {
        for (size_t i = 0; i < n; i++)
            sum[i] = get(f + i, lane);
        for (size_t stretch = 0; stretch < (size_t)stretches; stretch++) {
            for (size_t i = 0; i < n; i++)
                term[i] = sum[i] = scaled(shift, sum[i]);
            for (int d = 1; d < TH_SERIES_TERMS; d++)
                next_term(generator, wavenumbers(dkappa, p + lane), h / d, term, sum);
        }
        for (size_t i = 0; i < n; i++)
            put(f + i, lane, sum[i]);
    }
}

static void combine(size_t rows, size_t terms, const double *A, size_t stride, const double *x,
                    double *sum) {
    enum { WIDTH = 2 * TH_LINE, PARTS = WIDTH / LANES };
    for (size_t row = 0; row < rows; row++, A += stride, sum += WIDTH) {
        vec parts[PARTS];
        FOR_BELOW (n, PARTS, PARTS)
            parts[n] = load(sum + (size_t)n * LANES);
        for (size_t j = 0; j < terms; j++) {
            const vec a = splat(A[j]);
            FOR_BELOW (n, PARTS, PARTS)
                parts[n] = madd(a, load(x + j * WIDTH + (size_t)n * LANES), parts[n]);
        }
        FOR_BELOW (n, PARTS, PARTS)
            store(sum + (size_t)n * LANES, parts[n]);
    }
}

static bool range(size_t count, const double *u, double *low, double *high) {
    vec least = splat(*low);
    vec most = splat(*high);
    mask flawed = {0};
    for (size_t j = 0; j < count; j += 4 * (size_t)LANES) {
        vec v[4];
        FOR_BELOW (n, 4, 4) {
            v[n] = load(u + j + (size_t)n * LANES);
            flawed |= flaws(v[n]);
        }
        least = at_most(least, at_most(at_most(v[0], v[1]), at_most(v[2], v[3])));
        most = at_least(most, at_least(at_least(v[0], v[1]), at_least(v[2], v[3])));
    }
    double ends[2] = {least[0], most[0]};
    FOR_BELOW (lane, LANES, LANES) {
        ends[0] = least[lane] < ends[0] ? least[lane] : ends[0];
        ends[1] = most[lane] > ends[1] ? most[lane] : ends[1];
    }
    *low = ends[0];
    *high = ends[1];
    return !any(flawed);
}

static void polynomial(size_t terms, const double *p, double least, size_t count, const double *u,
                       double *psi) {
    for (size_t j = 0; j < count; j += 4 * (size_t)LANES) {
        vec sums[4];
        FOR_BELOW (n, 4, 4)
            sums[n] = splat(p[terms - 1]);
        for (size_t power = terms - 1; power > 0; power--) {
            const vec coefficient = splat(p[power - 1]);
            FOR_BELOW (n, 4, 4)
                sums[n] = madd(sums[n], load(u + j + (size_t)n * LANES), coefficient);
        }
        FOR_BELOW (n, 4, 4) {
            const size_t at = j + (size_t)n * LANES;
            store(psi + at, choose((mask)(load(u + at) < splat(least)), load(psi + at), sums[n]));
        }
    }
}

extern const th_mode_loops FOR_ISA(th_mode_loops);
const th_mode_loops FOR_ISA(th_mode_loops) = {
    .exponentiate = exponentiate,
    .redouble = redouble,
    .stage = stage,
    .weigh = weigh,
    .square = square,
    .sum_series = sum_series,
    .combine = combine,
    .range = range,
    .polynomial = polynomial,
};
