/* Setting, comparing and refusing a model's terms. */
#include "base/error.h"
#include "base/matrix.h"
#include "base/rounding.h"
#include "model/model.h"

#include <string.h>

const char *th_term_name(int terms) {
    static const char *const names[] = {"rate r(x)",
                                        "absorption",
                                        "fixed source",
                                        "source",
                                        "stiff source",
                                        "diffusion",
                                        "Maxwellians that depend on x"};
    size_t bit = 0;
    while (bit + 1 < sizeof names / sizeof *names && !(terms & 1 << bit))
        bit++;
    return names[bit];
}

taho_status th_model_check_terms_taken(const taho_model *model, int taken, const char *who) {
    const int present = model->terms.present;
    if (!(present & ~taken))
        return TAHO_OK;
    return TH_FAIL(TAHO_ERROR_UNSUPPORTED, "%s cannot take the model's %s; %s can step it", who,
                   th_term_name(present & ~taken),
                   present & TAHO_TERM_DIFFUSION ? "the method MUSCL"
                                                 : "the methods MUSCL and KINETIC2");
}

/* A scheme and a state are compared at every call, and nearly always have the same bits. */
bool th_same_numbers(size_t count, const double *a, const double *b) {
    if (memcmp(a, b, count * sizeof *a) == 0)
        return true;
    for (size_t n = 0; n < count; n++)
        if (!th_same_to_rounding(a[n], b[n], fabs(a[n])))
            return false;
    return true;
}

const char *th_terms_difference(const taho_model *a, const taho_model *b) {
    const th_terms *s = &a->terms;
    const th_terms *t = &b->terms;
    int differ = s->present ^ t->present;
    for (th_coefficient which = 0; which < TH_COEFFICIENTS; which++)
        if (th_model_has(a, 1 << which) &&
            (s->profile[which].function != t->profile[which].function ||
             s->profile[which].context != t->profile[which].context ||
             !th_same_numbers(th_coefficient_rows(a, which), a->constant[which],
                              b->constant[which])))
            differ |= 1 << which;
    if (s->source != t->source || s->source_context != t->source_context)
        differ |= TAHO_TERM_SOURCE;
    if (th_model_has(a, TAHO_TERM_DIFFUSION) && !th_same_numbers(a->m * a->k, a->D, b->D))
        differ |= TAHO_TERM_DIFFUSION;
    if (s->varying.function != t->varying.function || s->varying.context != t->varying.context)
        differ |= TAHO_TERM_VARYING_MAXWELLIANS;
    return differ ? th_term_name(differ) : NULL;
}

static void mark(taho_model *model, int term, bool present) {
    model->terms.present = present ? model->terms.present | term : model->terms.present & ~term;
}

static taho_status set_profile(taho_model *model, th_coefficient which, taho_profile_fn function,
                               void *context) {
    TH_NEED(model);
    model->terms.profile[which].function = function;
    model->terms.profile[which].context = function ? context : NULL;
    memset(model->constant[which], 0, th_coefficient_rows(model, which) * sizeof(double));
    mark(model, 1 << which, function != NULL);
    return TAHO_OK;
}

static taho_status check_constants(const char *name, const double *values, size_t count,
                                   size_t expected, bool is_signed) {
    TH_TRY(th_check_count(name, values, count, expected));
    TH_TRY(th_check_values(name, values, count));
    for (size_t n = 0; n < count && !is_signed; n++)
        if (values[n] < 0)
            return TH_FAIL(TAHO_ERROR_ARGUMENT, "%s[%zu] is %g; it must be at least 0", name, n,
                           values[n]);
    return TAHO_OK;
}

static taho_status set_constant(taho_model *model, th_coefficient which, const char *name,
                                const double *values, size_t count) {
    TH_NEED(model);
    if (!values)
        return set_profile(model, which, NULL, NULL);
    TH_TRY(check_constants(name, values, count, th_coefficient_rows(model, which),
                           which == TH_FIXED_SOURCE));
    TH_TRY(set_profile(model, which, NULL, NULL));
    memcpy(model->constant[which], values, count * sizeof *values);
    mark(model, 1 << which, which == TH_RATE || th_max_abs(count, values) > 0);
    return TAHO_OK;
}

taho_status taho_model_set_rate(taho_model *model, taho_profile_fn rate, void *context) {
    return set_profile(model, TH_RATE, rate, context);
}

taho_status taho_model_set_rate_constant(taho_model *model, const double *rate, size_t count) {
    return set_constant(model, TH_RATE, "rate", rate, count);
}

taho_status taho_model_set_absorption(taho_model *model, taho_profile_fn sigma, void *context) {
    return set_profile(model, TH_ABSORPTION, sigma, context);
}

taho_status taho_model_set_absorption_constant(taho_model *model, const double *sigma,
                                               size_t count) {
    return set_constant(model, TH_ABSORPTION, "sigma", sigma, count);
}

taho_status taho_model_set_fixed_source(taho_model *model, taho_profile_fn source, void *context) {
    return set_profile(model, TH_FIXED_SOURCE, source, context);
}

taho_status taho_model_set_fixed_source_constant(taho_model *model, const double *source,
                                                 size_t count) {
    return set_constant(model, TH_FIXED_SOURCE, "source", source, count);
}

taho_status taho_model_set_source(taho_model *model, taho_source_fn source, void *context) {
    TH_NEED(model);
    model->terms.source = source;
    model->terms.source_context = source ? context : NULL;
    mark(model, TAHO_TERM_SOURCE, source != NULL);
    return taho_model_set_source_stiff(model, model->terms.marked_stiff);
}

taho_status taho_model_set_source_stiff(taho_model *model, int stiff) {
    TH_NEED(model);
    model->terms.marked_stiff = stiff != 0;
    mark(model, TAHO_TERM_STIFF_SOURCE, stiff && model->terms.source);
    return TAHO_OK;
}

taho_status taho_model_set_diffusion(taho_model *model, const double *d, size_t count) {
    TH_NEED(model);
    const size_t rows = model->m * model->k;
    if (d)
        TH_TRY(check_constants("d", d, count, rows, false));
    for (size_t r = 0; r < rows; r++)
        model->D[r] = d ? d[r] : 0;
    mark(model, TAHO_TERM_DIFFUSION, th_max_abs(rows, model->D) > 0);
    return TAHO_OK;
}

taho_status taho_model_get_terms(const taho_model *model, int *terms) {
    TH_NEED(model);
    TH_NEED(terms);
    *terms = model->terms.present;
    return TAHO_OK;
}

taho_status taho_model_get_diffusion(const taho_model *model, double *d, size_t count) {
    TH_NEED(model);
    return th_copy_out("d", d, count, model->D, model->m * model->k);
}
