/* The conservative–dissipative form Z = D f; taho/analysis.h gives the convention. */
#ifndef TH_FORM_H
#define TH_FORM_H

#include "model/model.h"

/* D, and after it the transpose of D⁻¹, each [m k][m k]. Release them with free(). */
taho_status th_form_create(double **out, const taho_model *model, const double *symmetriser);

/* Z̃ from k m packed rows of f, into rows with a stride. */
void th_form_z(const taho_model *model, const double *D, size_t points, const double *f, double *z,
               size_t z_stride);

#endif
