/* A model's medium on a state's grid. */
#ifndef TH_MEDIUM_H
#define TH_MEDIUM_H

#include "model/model.h"

/* Rows laid out as the state's are: aligned, with its stride, and a spare line either side. Each is
 * NULL unless the model has a term that needs it. Only `added` ever changes. */
typedef struct {
    double *rate;       /* [k]: each cell's mean of r */
    double *absorption; /* [k]: of σ */
    double *source;     /* [m][k]: of q */
    double *x;          /* [1]: the centres, for TH_TERMS_IN_X */
    double *added;      /* [k], for TH_MASS_TERMS: what they have added to each cell's u so far */
} th_medium;

/* How many rows a model's medium takes. */
size_t th_medium_rows(const taho_model *model);

/* Shares out so many rows. */
th_medium th_medium_place(const taho_model *model, double *rows, size_t stride);

/* The same medium from a later cell on. */
static inline th_medium th_medium_from(th_medium medium, size_t cell) {
    double **rows[] = {&medium.rate, &medium.absorption, &medium.source, &medium.x, &medium.added};
    for (size_t n = 0; n < sizeof rows / sizeof *rows; n++)
        if (*rows[n])
            *rows[n] += cell;
    return medium;
}

/* Fills a new state's medium. A cell has the same bits in any part of a grid. */
taho_status th_medium_evaluate(taho_state *state);

#endif
