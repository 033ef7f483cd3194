/* Starting a history, and reading it. */
#include "base/error.h"
#include "base/rounding.h"
#include "state/state.h"

#include <taho/history.h>

#include <stdlib.h>

taho_status taho_state_clear_history(taho_state *state, taho_side side) {
    TH_TRY(th_check_side(state, side));
    free(state->history[side].spans);
    state->history[side] = (th_history){0};
    return TAHO_OK;
}

taho_status taho_state_start_history(taho_state *state, taho_side side, double interval) {
    TH_TRY(th_check_side(state, side));
    if (!isfinite(interval) || interval < 0)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "interval is %g; it must be finite and at least 0",
                       interval);
    if (th_state_is_periodic(state))
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "the state is periodic, so it has no end to record");
    free(state->history[side].spans);
    state->history[side] = (th_history){.on = true, .interval = interval};
    return TAHO_OK;
}

static taho_status check_started(const taho_state *state, taho_side side) {
    TH_TRY(th_check_side(state, side));
    if (!state->history[side].on)
        return TH_FAIL(TAHO_ERROR_ARGUMENT,
                       "the %s end has no history; start one there before advancing",
                       side ? "right" : "left");
    return TAHO_OK;
}

taho_status taho_state_get_history_length(const taho_state *state, taho_side side, size_t *spans) {
    TH_TRY(check_started(state, side));
    TH_NEED(spans);
    *spans = state->history[side].count;
    return TAHO_OK;
}

static const double *span_at(const th_history *history, size_t k, size_t n) {
    return history->spans + n * (TH_SPAN_MASS + k);
}

static double middle(const double *span) {
    return span[TH_SPAN_BEGIN] + span[TH_SPAN_LENGTH] / 2;
}

static double mean_flux(const double *span, size_t c) {
    return span[TH_SPAN_MASS + c] / span[TH_SPAN_LENGTH];
}

taho_status taho_state_get_history(const taho_state *state, taho_side side, size_t spans,
                                   double *times, double *lengths, double *flux) {
    TH_TRY(check_started(state, side));
    const th_history *history = &state->history[side];
    const size_t k = state->model->k;
    if (spans != history->count)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "spans is %zu, but the history has %zu", spans,
                       history->count);
    for (size_t n = 0; n < spans; n++) {
        const double *span = span_at(history, k, n);
        if (times)
            times[n] = middle(span);
        if (lengths)
            lengths[n] = span[TH_SPAN_LENGTH];
        for (size_t c = 0; flux && c < k; c++)
            flux[c * spans + n] = mean_flux(span, c);
    }
    return TAHO_OK;
}

/* The ends of the recorded time are sums of steps, which a caller's time may miss by a sliver. */
static taho_status check_recorded(const th_history *history, size_t k, const double *t, size_t p) {
    if (history->count == 0)
        return TH_FAIL(TAHO_ERROR_ARGUMENT, "t[%zu] is %.15g, but no step has been recorded yet", p,
                       t[p]);
    const double *last = span_at(history, k, history->count - 1);
    const double begin = history->spans[TH_SPAN_BEGIN];
    const double end = last[TH_SPAN_BEGIN] + last[TH_SPAN_LENGTH];
    const double sliver = 1e-3 * last[TH_SPAN_LENGTH] + TH_ROUNDING * fmax(fabs(begin), fabs(end));
    if (t[p] < begin - sliver || t[p] > end + sliver)
        return TH_FAIL(TAHO_ERROR_ARGUMENT,
                       "t[%zu] is %.15g, but the history runs from %.15g to %.15g", p, t[p], begin,
                       end);
    return TAHO_OK;
}

/* Before the first middle and after the last the line goes on, but does not cross 0. */
static void interpolate(const th_history *history, size_t k, double t, double *flux,
                        size_t stride) {
    size_t low = 0;
    size_t high = history->count - 1;
    while (low + 1 < high) {
        const size_t n = low + (high - low) / 2;
        *(middle(span_at(history, k, n)) <= t ? &low : &high) = n;
    }
    const double *a = span_at(history, k, low);
    const double *b = span_at(history, k, high);
    const double along = middle(b) > middle(a) ? (t - middle(a)) / (middle(b) - middle(a)) : 0;
    for (size_t c = 0; c < k; c++) {
        const double value = mean_flux(a, c) + along * (mean_flux(b, c) - mean_flux(a, c));
        const double nearest = mean_flux(along < 0 ? a : b, c);
        const bool crosses = nearest == 0 || (value < 0) != (nearest < 0);
        flux[c * stride] = (along < 0 || along > 1) && crosses ? 0 : value;
    }
}

taho_status taho_state_sample_history(const taho_state *state, taho_side side, size_t points,
                                      const double *t, double *flux) {
    TH_TRY(check_started(state, side));
    const size_t k = state->model->k;
    TH_TRY(th_check_points(points, k));
    TH_TRY(th_check_values("t", t, points));
    TH_NEED(flux);
    for (size_t p = 0; p < points; p++) {
        TH_TRY(check_recorded(&state->history[side], k, t, p));
        interpolate(&state->history[side], k, t[p], flux + p, points);
    }
    return TAHO_OK;
}
