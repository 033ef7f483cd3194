#include "solve/fourier/nonlinearity.h"

#include "base/error.h"
#include "base/matrix.h"

#include <float.h>
#include <string.h>

enum { LOWER = 1, UPPER = 2 };

/* The shares of the way from rest at which slopes are probed. They crowd towards rest, where a
 * steep part of the flux would set the speed of the pulse's edge. */
static const double SHARES[] = {1, 0.85, 0.7, 0.55, 0.42, 0.3, 0.2, 0.12, 0.06, 0.03, 0.01, 0.002};

/* One row of M_i(u) − M_i(u*) − W_i (u − u*). */
static void subtract_tangent(const taho_model *model, size_t row, double *function) {
    const th_space *space = &model->space;
    const size_t terms = th_space_columns(space);
    memcpy(function, model->M + row * th_space_width(space),
           th_space_width(space) * sizeof *function);
    for (size_t piece = 0; piece < space->pieces; piece++) {
        double *p = function + piece * terms;
        for (size_t done = 0; done < terms && !space->callback; done++) /* Taylor's shift */
            for (size_t n = terms - 1; n > done; n--)
                p[n - 1] += model->rest[0] * p[n];
        p[0] -= model->M_rest[row];
        for (size_t c = 0; c < model->k; c++) {
            p[1 + c] -= model->W[row * model->k + c];
            p[0] += space->callback ? model->W[row * model->k + c] * model->rest[c] : 0;
        }
        if (!space->callback && piece == th_space_piece(space, model->rest[0]))
            p[0] = p[1] = 0;
    }
}

static size_t largest(size_t count, const double *values) {
    size_t at = 0;
    for (size_t n = 1; n < count; n++)
        at = fabs(values[n]) > fabs(values[at]) ? n : at;
    return at;
}

/* Gauss's elimination, in which what cancels to rounding is zero. */
static void factorise(th_generator *generator, double *functions) {
    const size_t width = th_space_width(&generator->model->space);
    const size_t n = generator->n;
    size_t rank = 0;
    for (size_t row = 0; row < n - generator->k; row++) {
        double *function = functions + rank * width;
        subtract_tangent(generator->model, row, function);
        for (size_t r = 0; r < rank; r++) {
            const double *psi = functions + r * width;
            const size_t pivot = largest(width, psi);
            const double share = function[pivot] / psi[pivot];
            generator->C[row * n + r] = share;
            for (size_t e = 0; e < width; e++) {
                const double left = function[e] - share * psi[e];
                function[e] = fabs(left) > 16 * DBL_EPSILON * fabs(function[e]) ? left : 0;
            }
        }
        if (th_max_abs(width, function) > 0)
            generator->C[row * n + rank++] = 1;
    }
    generator->rank = th_max(rank, 1);
    for (size_t r = 0; r < rank; r++) {
        double sum = 0;
        for (size_t row = 0; row < n; row++)
            sum += fabs(generator->C[row * n + r]);
        generator->coupling = fmax(generator->coupling, sum);
    }
    for (size_t row = 1; row < n; row++)
        memmove(generator->C + row * generator->rank, generator->C + row * n,
                generator->rank * sizeof *generator->C);
}

static double wall(const th_line *line, size_t c, unsigned side) {
    const th_data *data = &line->problem->data;
    return side == LOWER ? data->low[c] : data->high[c];
}

taho_status th_nonlinearity_probe(const th_nonlinearity *nonlinearity, const double *u,
                                  bool is_slight, th_waves *waves) {
    const th_line *line = nonlinearity->line;
    const taho_model *model = line->generator.model;
    /* The slopes of parabolas are at their extremes at the ends. */
    const bool is_parabola =
        !model->space.callback && model->space.pieces == 1 && model->space.features <= 1;
    const size_t states = is_slight || is_parabola ? 1 : sizeof SHARES / sizeof *SHARES;
    for (size_t n = 0; n < states; n++) {
        double state[TAHO_MAX_COMPONENTS] = {0};
        double slopes[TH_MAX_SLOPES];
        for (size_t c = 0; c < model->k; c++)
            state[c] = model->rest[c] + u[c] * SHARES[n];
        if (nonlinearity->is_trapped)
            state[0] = fmin(fmax(state[0], wall(line, 0, LOWER)), wall(line, 0, UPPER));
        const taho_status status =
            th_space_differentiate(&model->space, line->generator.n, model->M, 1, state, slopes);
        if (status == TAHO_ERROR_CALLBACK)
            continue;
        TH_TRY(status);
        th_waves_include(waves, line, slopes);
    }
    return TAHO_OK;
}

taho_status th_nonlinearity_open(th_nonlinearity *nonlinearity, th_line *line) {
    const taho_model *model = line->generator.model;
    nonlinearity->line = line;
    nonlinearity->functions =
        th_alloc(line->generator.n * th_space_width(&model->space), sizeof(double));
    if (!nonlinearity->functions)
        return TAHO_ERROR_MEMORY;
    factorise(&line->generator, nonlinearity->functions);
    nonlinearity->waves = line->at_rest;
    for (unsigned side = LOWER; side <= UPPER; side++) {
        double corner[TAHO_MAX_COMPONENTS] = {0};
        for (size_t c = 0; c < model->k; c++)
            corner[c] = wall(line, c, side) - model->rest[c];
        if (th_max_abs(model->k, corner) > 0)
            TH_TRY(th_nonlinearity_probe(nonlinearity, corner, false, &nonlinearity->waves));
    }
    /* Increasing Maxwellians give a comparison principle. */
    nonlinearity->is_trapped =
        model->k == 1 && !line->problem->data.gives_f && nonlinearity->waves.weights[0] >= 0;
    return TAHO_OK;
}

static void evaluate_pieces(const th_nonlinearity *nonlinearity, size_t count, const double *u,
                            double *psi) {
    const th_line *line = nonlinearity->line;
    const taho_model *model = line->generator.model;
    const th_space *space = &model->space;
    const size_t terms = th_space_columns(space);
    double low = 0;
    double high = 0;
    if (space->pieces > 1)
        (void)line->loops->range(count, u, &low, &high);
    const size_t first = th_space_piece(space, model->rest[0] + low);
    const size_t last = th_space_piece(space, model->rest[0] + high);
    for (size_t r = 0; r < line->generator.rank; r++)
        for (size_t piece = first; piece <= last; piece++)
            line->loops->polynomial(
                terms, nonlinearity->functions + (r * space->pieces + piece) * terms,
                piece > first ? space->breaks[piece - 1] - model->rest[0] : -HUGE_VAL, count, u,
                psi + r * count);
}

/* Fills `whole` with u* + u, within some walls. Returns the share of ∫|u| that those cut off. */
static double confine(const th_line *line, unsigned walls, size_t count, const double *u,
                      double *whole) {
    const taho_model *model = line->generator.model;
    double cut = 0;
    double all = DBL_MIN;
    for (size_t c = 0; c < model->k; c++, u += count, whole += count) {
        const double rest = model->rest[c];
        const double low = walls & LOWER ? wall(line, c, LOWER) : -HUGE_VAL;
        const double high = walls & UPPER ? wall(line, c, UPPER) : HUGE_VAL;
        for (size_t j = 0; j < count; j++)
            whole[j] = rest + u[j];
        for (size_t j = 0; j < count && walls; j++) {
            const double value = whole[j];
            whole[j] = value < low ? low : value > high ? high : value;
            cut += fabs(value - whole[j]);
            all += fabs(u[j]);
        }
    }
    return cut / all;
}

taho_status th_nonlinearity_evaluate(th_nonlinearity *nonlinearity, size_t count, const double *u,
                                     double *psi, double *work) {
    const th_line *line = nonlinearity->line;
    const th_generator *generator = &line->generator;
    if (!generator->model->space.callback) {
        evaluate_pieces(nonlinearity, count, u, psi);
        return TAHO_OK;
    }
    double range[2] = {0, 0};
    if (!line->loops->range(generator->k * count, u, &range[0], &range[1])) {
        psi[0] = NAN;
        return TAHO_OK;
    }
    taho_status status = TAHO_ERROR_CALLBACK;
    for (unsigned walls = nonlinearity->walls;
         walls <= (LOWER | UPPER) && status == TAHO_ERROR_CALLBACK; walls++) {
        const double excess = confine(line, walls, count, u, work);
        if (excess == 0 && walls > nonlinearity->walls)
            continue; /* it has refused just these values */
        status = th_space_evaluate(&generator->model->space, generator->rank,
                                   nonlinearity->functions, count, work, count, psi, count);
        if (status == TAHO_OK && nonlinearity->is_trapped)
            nonlinearity->walls = walls;
        else if (status == TAHO_OK)
            nonlinearity->excess = fmax(nonlinearity->excess, excess);
    }
    return status;
}
