/* The terms that widen a model beyond relaxation at the rate 1/τ. */
#ifndef TH_TERMS_H
#define TH_TERMS_H

#include <taho/medium.h>

#include <stdbool.h>

/* Sets of terms. */
enum {
    TH_ALL_TERMS = 2 * TAHO_TERM_VARYING_MAXWELLIANS - 1,
    TH_MASS_TERMS = TAHO_TERM_ABSORPTION | TAHO_TERM_FIXED_SOURCE | TAHO_TERM_SOURCE,
    TH_TERMS_IN_X = TAHO_TERM_SOURCE | TAHO_TERM_VARYING_MAXWELLIANS /* told x at each step */
};

/* The functions of x alone, in the order of their bits in taho_term. */
typedef enum { TH_RATE, TH_ABSORPTION, TH_FIXED_SOURCE, TH_COEFFICIENTS } th_coefficient;

typedef struct {
    int present; /* a sum of taho_term */
    struct {
        taho_profile_fn function; /* NULL if it is absent, or the model's `constant` */
        void *context;
    } profile[TH_COEFFICIENTS];
    taho_source_fn source;
    void *source_context;
    bool marked_stiff;
    /* With x, it fills what the space's callback does. That one gives its values at the place `x`,
     * where the model was checked and linearised. */
    struct th_varying {
        taho_varying_fn function;
        void *context;
        double x;
    } varying;
} th_terms;

/* Refuses a model that has a term outside the set `taken`. The message reads "<who> cannot take
 * the model's <term>", and names the methods that can. */
taho_status th_model_check_terms_taken(const taho_model *model, int taken, const char *who);

/* The same for what depends on the Maxwellians alone, and is not told x. */
static inline taho_status th_model_check_uniform(const taho_model *model, const char *who) {
    return th_model_check_terms_taken(model, ~TAHO_TERM_VARYING_MAXWELLIANS, who);
}

/* The name of the first term of a set. */
const char *th_term_name(int terms);

/* Whether each pair differs by rounding at most. */
bool th_same_numbers(size_t count, const double *a, const double *b);

/* NULL if two models of one shape have the same terms, or else the name of one that differs. */
const char *th_terms_difference(const taho_model *a, const taho_model *b);

/* Evaluates `count` functions of the model's space, such as M or F, as th_space_evaluate() does,
 * at the places x[points]. x may be NULL if the Maxwellians do not vary. */
taho_status th_model_evaluate(const taho_model *model, size_t count, const double *functions,
                              size_t points, const double *x, const double *u, size_t u_stride,
                              double *values, size_t values_stride);

#endif
