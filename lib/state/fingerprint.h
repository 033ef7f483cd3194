/* How a checkpoint knows its model: by τ, the velocities, the rest state and the Maxwellians'
 * values at some probes. The probes are stored with the values, so a reader need not know how they
 * were chosen, nor how the model was represented. */
#ifndef TH_FINGERPRINT_H
#define TH_FINGERPRINT_H

#include "base/stream.h"
#include "state/record.h"

/* The first cells in which each component of u is least and greatest. */
typedef struct {
    double u[2][TAHO_MAX_COMPONENTS][TAHO_MAX_COMPONENTS];
} th_extremes;

void th_extremes_start(th_extremes *extremes, const taho_model *model);

/* Takes in more cells, whose k rows of u are `stride` apart. */
void th_extremes_add(th_extremes *extremes, size_t k, size_t cells, const double *u, size_t stride);

/* How many probes this release writes. */
size_t th_fingerprint_probes(size_t k);

/* A size of u that owes nothing to the model's representation. */
double th_fingerprint_unit(const taho_model *model);

/* M(u, x). It fails where the Maxwellians are not defined, or overflow. */
taho_status th_fingerprint_evaluate(const taho_model *model, double x, const double *u, double *M);

/* Maxwellians that depend on x are taken at the given one. */
taho_status th_fingerprint_write(th_stream *stream, const taho_model *model, double x,
                                 const th_extremes *extremes);

/* Reads the fingerprint of a model with the same k and m, and compares it. */
taho_status th_fingerprint_match(th_stream *stream, const taho_model *model, double x,
                                 size_t probes);

/* The length of a medium's fingerprint. */
uint64_t th_medium_words(uint64_t terms, uint64_t k, uint64_t m, uint64_t cells);

/* Writes the fingerprint of the medium on a record's grid. With no extremes it reads one of the
 * same terms instead, and compares it. */
taho_status th_fingerprint_medium(th_stream *stream, const taho_model *model,
                                  const th_record *record, const th_extremes *extremes);

#endif
