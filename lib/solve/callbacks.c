#include "solve/callbacks.h"

void th_callbacks_enter(th_callbacks *all) {
    th_float_enter(&all->caller);
    all->is_working = true;
}

void th_callbacks_leave(th_callbacks *all) {
    all->is_working = false;
    th_float_restore(&all->caller);
}

/* Gives this thread the caller's mode, and returns the one that it had. */
static th_float_mode before(const th_callback *kept) {
    th_float_mode mode;
    th_float_enter(&mode);
    th_float_restore(kept->all->is_working ? &kept->all->caller : &mode);
    return mode;
}

static int after(const th_float_mode *mode, int returned) {
    th_float_restore(mode);
    return returned;
}

static int call_field(void *context, size_t points, const double *u, double *values) {
    const th_callback *kept = context;
    const th_float_mode mode = before(kept);
    return after(&mode, kept->field(kept->context, points, u, values));
}

static int call_jacobian(void *context, size_t points, const double *u, double *values) {
    const th_callback *kept = context;
    const th_float_mode mode = before(kept);
    return after(&mode, kept->jacobian(kept->context, points, u, values));
}

static int call_profile(void *context, size_t points, const double *x, double *values) {
    const th_callback *kept = context;
    const th_float_mode mode = before(kept);
    return after(&mode, kept->profile(kept->context, points, x, values));
}

static int call_varying(void *context, size_t points, const double *x, const double *u,
                        double *values) {
    const th_callback *kept = context;
    const th_float_mode mode = before(kept);
    return after(&mode, kept->varying(kept->context, points, x, u, values));
}

static int call_source(void *context, double t, size_t points, const double *x, const double *f,
                       double *r) {
    const th_callback *kept = context;
    const th_float_mode mode = before(kept);
    return after(&mode, kept->source(kept->context, t, points, x, f, r));
}

static int call_progress(void *context, double t, double t_end) {
    const th_callback *kept = context;
    const th_float_mode mode = before(kept);
    return after(&mode, kept->progress(kept->context, t, t_end));
}

static int call_parallel_for(void *context, size_t count, taho_task_fn task, void *task_context) {
    const th_callback *kept = context;
    const th_float_mode mode = before(kept);
    return after(&mode, kept->parallel_for(kept->context, count, task, task_context));
}

static void keep(const th_callbacks *all, th_callback *kept, th_callback callback, void **context) {
    *kept = callback;
    kept->all = all;
    kept->context = *context;
    *context = kept;
}

void th_wrap_profile(th_callbacks *all, th_callback *kept, taho_profile_fn *profile,
                     void **context) {
    if (!*profile)
        return;
    keep(all, kept, (th_callback){.profile = *profile}, context);
    *profile = call_profile;
}

static void unwrap_profile(const th_callback *kept, taho_profile_fn *profile, void **context) {
    if (*profile != call_profile)
        return;
    *profile = kept->profile;
    *context = kept->context;
}

void th_wrap_model(th_callbacks *all, taho_model *model) {
    th_terms *terms = &model->terms;
    th_space *space = &model->space;
    if (terms->varying.function) { /* the space's callback goes through this one */
        keep(all, &all->maxwellians, (th_callback){.varying = terms->varying.function},
             &terms->varying.context);
        terms->varying.function = call_varying;
    } else if (space->callback) {
        keep(all, &all->maxwellians,
             (th_callback){.field = space->callback, .jacobian = space->jacobian}, &space->context);
        space->callback = call_field;
        space->jacobian = space->jacobian ? call_jacobian : NULL;
    }
    if (terms->source) {
        keep(all, &all->source, (th_callback){.source = terms->source}, &terms->source_context);
        terms->source = call_source;
    }
    for (size_t n = 0; n < TH_COEFFICIENTS; n++)
        th_wrap_profile(all, &all->coefficient[n], &terms->profile[n].function,
                        &terms->profile[n].context);
}

void th_unwrap_model(const th_callbacks *all, taho_model *model) {
    th_terms *terms = &model->terms;
    if (terms->varying.function) {
        terms->varying.function = all->maxwellians.varying;
        terms->varying.context = all->maxwellians.context;
    } else if (model->space.callback) {
        model->space.callback = all->maxwellians.field;
        model->space.jacobian = all->maxwellians.jacobian;
        model->space.context = all->maxwellians.context;
    }
    if (terms->source) {
        terms->source = all->source.source;
        terms->source_context = all->source.context;
    }
    for (size_t n = 0; n < TH_COEFFICIENTS; n++)
        unwrap_profile(&all->coefficient[n], &terms->profile[n].function,
                       &terms->profile[n].context);
}

void th_unwrap_state(const th_callbacks *all, taho_state *state) {
    th_unwrap_model(all, state->model);
    for (size_t side = 0; side < 2; side++)
        unwrap_profile(&all->inflow[side], &state->end[side].inflow, &state->end[side].context);
}

void th_wrap_progress(th_callbacks *all, th_meter *meter) {
    if (!meter->progress)
        return;
    keep(all, &all->progress, (th_callback){.progress = meter->progress}, &meter->context);
    meter->progress = call_progress;
}

void th_wrap_team(th_callbacks *all, th_team *team) {
    if (!team->host)
        return;
    keep(all, &all->team, (th_callback){.parallel_for = team->host}, &team->context);
    team->host = call_parallel_for;
}
