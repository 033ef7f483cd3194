/* Where a model's callback is asked for values.
 *
 * Polynomials overshoot, and a flux such as u^1.5 may end where the data do. So a callback is first
 * asked only within the range of the data, and M is continued along straight lines. A side of that
 * range is opened once the solution has passed it by more than its error. */
#ifndef TH_DOMAIN_H
#define TH_DOMAIN_H

#include "solve/data/data.h"

/* A range of u. */
typedef struct {
    double low[TAHO_MAX_COMPONENTS], high[TAHO_MAX_COMPONENTS];
} th_domain;

th_domain th_domain_of_data(const th_data *data);

/* Opens the sides that a good step has passed, and tells whether there were any. `error` is the
 * step's, and `peak` the solution's. */
bool th_domain_widen(th_domain *domain, const th_data *data, const th_domain *seen, double error,
                     double peak);

/* How far a step went beyond it. */
double th_domain_excess(const th_domain *domain, const th_data *data, const th_domain *seen);

/* Closes all sides after a failed step, and tells whether it had passed an open one. */
bool th_domain_narrow(th_domain *domain, const th_data *data, const th_domain *seen);

#endif
