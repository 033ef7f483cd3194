#include "solve/data/layers.h"

#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "solve/data/content.h"
#include "solve/data/terms.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEW_KINKS = 8,    /* more are a table's, and too weak to need faces */
    SHELL_GROWTH = 8, /* beyond the interval, each search reaches so many times as far */
    PLACES = 48,      /* at which R is watched in time: evenly spread, and as many in the layers */
    MOMENTS = 8       /* the most spans between switches in which R is searched along x */
};

taho_status th_places_add(th_places *places, double at, double margin) {
    size_t n = places->count;
    while (n > 0 && places->at[n - 1] > at + margin)
        n--;
    if (n > 0 && places->at[n - 1] >= at - margin)
        return TAHO_OK;
    if (places->count == places->capacity) {
        double *more = th_alloc(2 * places->count + 8, sizeof *more);
        if (!more)
            return TAHO_ERROR_MEMORY;
        if (places->at)
            memcpy(more, places->at, places->count * sizeof *more);
        free(places->at);
        *places = (th_places){places->count, 2 * places->count + 8, more};
    }
    memmove(places->at + n + 1, places->at + n, (places->count++ - n) * sizeof at);
    places->at[n] = at;
    return TAHO_OK;
}

typedef struct {
    th_layers *layers;
    const th_data *data;
    th_term term;
    th_function function;
    bool drives;   /* the far states are not uniform where the function is not */
    double *range; /* NULL, or where to note the function's */
} search;

static void include(double *range, double low, double high) {
    range[0] = fmin(range[0], low);
    range[1] = fmax(range[1], high);
}

static taho_status note_panels(const search *s, const th_panels *panels) {
    th_layers *layers = s->layers;
    const double margin = 16 * panels->noise;
    for (size_t r = 0; s->range && r < panels->rows; r++)
        include(s->range, panels->range[2 * r], panels->range[2 * r + 1]);
    for (size_t p = 0; p < panels->count; p++)
        for (size_t r = 0; r < panels->rows; r++)
            if (th_legendre_degree(th_panel(panels, p, r), margin) > 0) {
                layers->is_layered = false;
                if (s->drives)
                    include(layers->driven, panels->edges[p], panels->edges[p + 1]);
            }
    const double size = fmax(fabs(s->function.low), fabs(s->function.high));
    for (const th_break *b = panels->breaks; b < panels->breaks + panels->break_count; b++) {
        if (s->drives)
            include(layers->driven, b->x, b->x);
        if (b->jump > 0 || (b->kink > 0 && panels->break_count <= FEW_KINKS))
            TH_TRY(th_places_add(&layers->breaks, b->x, 1e-11 * size));
    }
    layers->wavenumber = fmax(layers->wavenumber, th_content_limit(panels, s->function.accuracy));
    return TAHO_OK;
}

static taho_status search_between(search *s, double low, double high, bool is_cursory) {
    th_panels panels = {0};
    s->function.low = fmax(low, s->layers->span[0]);
    s->function.high = fmin(high, s->layers->span[1]);
    s->function.is_cursory = is_cursory;
    s->function.detail = is_cursory ? 0 : s->data->detail;
    TH_TRY(th_panels_find(&panels, &s->function));
    const taho_status status = note_panels(s, &panels);
    th_panels_clear(&panels);
    return status;
}

/* The interval, and then ever wider shells. They overlap, lest a break fall on the end of one. */
static taho_status search_along_x(search *s, th_evaluate_fn *evaluate, size_t rows) {
    const th_data *data = s->data;
    const double *span = s->layers->span;
    s->function.evaluate = evaluate;
    s->function.rows = rows;
    TH_TRY(search_between(s, data->x_min, data->x_max, evaluate != th_term_coefficient));
    for (int shell = 0;; shell++) {
        const double far = (data->x_max - data->x_min) * pow(SHELL_GROWTH, shell);
        const double near = shell ? 0.9 * far / SHELL_GROWTH : -far / 100;
        const bool goes_on[2] = {data->far[0] && data->x_min - near > span[0],
                                 data->far[1] && data->x_max + near < span[1]};
        if (goes_on[0])
            TH_TRY(search_between(s, data->x_min - far, data->x_min - near, true));
        if (goes_on[1])
            TH_TRY(search_between(s, data->x_max + near, data->x_max + far, true));
        if (!goes_on[0] && !goes_on[1])
            return TAHO_OK;
    }
}

static taho_status search_coefficients(search *s) {
    const taho_model *model = s->data->model;
    double *const ranges[] = {s->layers->rate, s->layers->absorption, NULL};
    bool has_background = false;
    for (size_t side = 0; side < 2; side++)
        has_background |=
            s->data->far[side] && th_max_abs(model->m * model->k, s->data->far[side]) > 0;
    for (th_coefficient which = 0; which < TH_COEFFICIENTS; which++) {
        const bool is_usual = which == TH_RATE && !th_model_has(model, TAHO_TERM_RATE);
        s->term.which = which;
        s->range = ranges[which];
        s->drives = which == TH_FIXED_SOURCE || (which == TH_ABSORPTION && has_background);
        if (model->terms.profile[which].function) {
            TH_TRY(search_along_x(s, th_term_coefficient, th_coefficient_rows(model, which)));
            continue;
        }
        for (size_t c = 0; s->range && c < model->k; c++) {
            const double value = is_usual ? 1 / model->tau : model->constant[which][c];
            include(s->range, value, value);
        }
    }
    return TAHO_OK;
}

static taho_status search_along_t(search *s) {
    th_layers *layers = s->layers;
    const th_places *breaks = &layers->breaks;
    double x[2 * PLACES];
    size_t places = 0;
    for (; places < PLACES; places++)
        x[places] =
            s->data->x_min + (s->data->x_max - s->data->x_min) * ((double)places + 0.5) / PLACES;
    for (size_t n = 1; n < th_min(breaks->count, PLACES); n++)
        x[places++] = (breaks->at[n - 1] + breaks->at[n]) / 2;
    th_term term = s->term;
    term.places = places;
    term.x = x;
    th_panels panels = {0};
    TH_TRY(th_panels_find(&panels, &(th_function){.evaluate = th_term_source_in_time,
                                                  .context = &term,
                                                  .rows = 1,
                                                  .high = layers->horizon,
                                                  .accuracy = s->function.accuracy,
                                                  .is_cursory = true}));
    taho_status status = TAHO_OK;
    for (size_t n = 0; n < panels.break_count && status == TAHO_OK; n++)
        status = th_places_add(&layers->switches, panels.breaks[n].x, 1e-11 * layers->horizon);
    layers->frequency = fmax(layers->frequency, th_content_limit(&panels, s->function.accuracy));
    /* A source that changes may move. */
    if (s->drives && panels.range[1] - panels.range[0] > 16 * panels.noise)
        include(layers->driven, layers->span[0], layers->span[1]);
    th_panels_clear(&panels);
    return status;
}

static taho_status search_source(search *s) {
    const th_places *switches = &s->layers->switches;
    const size_t rows = s->data->model->m * s->data->model->k;
    s->term.t = 0;
    TH_TRY(search_along_x(s, th_term_source, rows));
    TH_TRY(search_along_t(s));
    for (size_t n = 0; n <= th_min(switches->count, MOMENTS); n++) {
        const double end = n < switches->count ? switches->at[n] : s->layers->horizon;
        s->term.t = ((n > 0 ? switches->at[n - 1] : 0) + end) / 2;
        TH_TRY(search_along_x(s, th_term_source, rows));
    }
    return TAHO_OK;
}

/* At each far state, which shows what they drive, and at a state off equilibrium and off rest,
 * which shows their coefficients. The solution need not have that one, so it may be refused. */
static taho_status search_at_state(search *s, const double *far, double height) {
    const th_data *data = s->data;
    const taho_model *model = data->model;
    const size_t rows = model->m * model->k;
    th_term *term = &s->term;
    for (size_t c = 0; c < model->k; c++) {
        const double middle = (data->low[c] + data->high[c]) / 2;
        term->u[c] = far ? far[rows - model->k + c] : middle + (height > 0 ? height : 1) / 37;
    }
    s->drives = far != NULL;
    s->range = NULL;
    TH_TRY(th_model_evaluate(model, rows, model->M, 1, &data->x_min, term->u, 1, term->f, 1));
    for (size_t r = 0; r < rows && !far; r++)
        term->f[r] *= 1 + 0.1 * (double)r / (double)rows;
    if (th_model_has(model, TAHO_TERM_VARYING_MAXWELLIANS))
        TH_TRY(search_along_x(s, th_term_maxwellians, rows));
    return th_model_has(model, TAHO_TERM_SOURCE) ? search_source(s) : TAHO_OK;
}

static taho_status search_all(search *s, double height) {
    const th_data *data = s->data;
    TH_TRY(search_coefficients(s));
    if (!th_model_has(data->model, TH_TERMS_IN_X))
        return TAHO_OK;
    for (size_t side = 0; side < 2; side++)
        if (data->far[side])
            TH_TRY(search_at_state(s, data->far[side], height));
    const taho_status status = search_at_state(s, NULL, height);
    return status == TAHO_ERROR_CALLBACK ? TAHO_OK : status;
}

taho_status th_layers_find(th_layers *layers, const th_data *data, double height, double horizon,
                           double tolerance) {
    const taho_model *model = data->model;
    const double diffusion = th_max_abs(model->m * model->k, model->D);
    const double reach = 1.01 * model->speed * horizon + 12 * sqrt(diffusion * horizon);
    *layers = (th_layers){.horizon = horizon,
                          .span = {data->x_min - (data->far[0] ? reach : 0),
                                   data->x_max + (data->far[1] ? reach : 0)},
                          .is_layered = true,
                          .driven = {HUGE_VAL, -HUGE_VAL},
                          .rate = {HUGE_VAL, 0},
                          .absorption = {HUGE_VAL, 0}};
    search s = {.layers = layers, .data = data, .term.model = model};
    s.function = (th_function){.context = &s.term, .accuracy = tolerance};
    const taho_status status = search_all(&s, height);
    if (status != TAHO_OK)
        th_layers_clear(layers);
    return status;
}

void th_layers_clear(th_layers *layers) {
    free(layers->breaks.at);
    free(layers->switches.at);
    *layers = (th_layers){0};
}
