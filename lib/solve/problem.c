#include "solve/problem.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/matrix.h"

#include <math.h>

enum { DAMPING_POINTS = 9 };

bool th_problem_is_plain(const th_problem *problem) {
    return !th_model_has(problem->model, TH_ALL_TERMS) && !problem->stops[0] &&
           !problem->stops[1] && problem->norm == TAHO_NORM_MAX &&
           problem->method == TAHO_METHOD_KINETIC2 && !problem->is_monotone;
}

bool th_problem_is_pulse(const th_problem *problem) {
    const th_end *end = problem->ends->end;
    return end[0].kind == TAHO_BOUNDARY_REST && end[1].kind == TAHO_BOUNDARY_REST;
}

/* A jump in f_i rides on its characteristic. The range is sampled along its diagonal. */
taho_status th_problem_damping(const th_problem *problem, double *rate) {
    const taho_model *model = problem->model;
    const th_data *data = &problem->data;
    const size_t k = model->k;
    const size_t points = th_model_is_linear(model) ? 0 : DAMPING_POINTS;
    double most = 0;
    for (size_t n = 0; n <= points; n++) {
        double u[TAHO_MAX_COMPONENTS];
        double slopes[TH_MAX_SLOPES];
        const double *W = n < points ? slopes : model->W;
        for (size_t c = 0; c < k; c++)
            u[c] = fmin(data->low[c] +
                            (data->high[c] - data->low[c]) * (double)n / (DAMPING_POINTS - 1),
                        data->high[c]);
        const taho_status status =
            n < points ? th_space_differentiate(&model->space, model->m * k, model->M, 1, u, slopes)
                       : TAHO_OK;
        if (status == TAHO_ERROR_CALLBACK) /* the data of a system need not pass through u */
            continue;
        TH_TRY(status);
        for (size_t i = 0; i < model->m; i++)
            most = fmax(most, th_greatest_real_part(k, 1, W + i * k * k));
    }
    *rate = fmax(1 - most, 0) / model->tau;
    return TAHO_OK;
}
