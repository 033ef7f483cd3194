/* How a checkpoint knows its model: by τ, the velocities, the rest state and the Maxwellians'
 * values at some probes. The probes are stored with the values, so a reader need not know how they
 * were chosen, nor how the model was represented. */
#ifndef TH_FINGERPRINT_H
#define TH_FINGERPRINT_H

#include "base/stream.h"
#include "model/model.h"

/* The first cells in which each component of u is least and greatest. */
typedef struct {
    double u[2][TAHO_MAX_COMPONENTS][TAHO_MAX_COMPONENTS];
} th_extremes;

void th_extremes_start(th_extremes *extremes, const taho_model *model);

/* Takes in more cells, whose k rows of u are `stride` apart. */
void th_extremes_add(th_extremes *extremes, size_t k, size_t cells, const double *u, size_t stride);

/* How many probes this release writes. */
size_t th_fingerprint_probes(size_t k);

taho_status th_fingerprint_write(th_stream *stream, const taho_model *model,
                                 const th_extremes *extremes);

/* Reads the fingerprint of a model with the same k and m, and compares it. */
taho_status th_fingerprint_match(th_stream *stream, const taho_model *model, size_t probes);

#endif
