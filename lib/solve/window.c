#include "solve/window.h"

#include "base/error.h"
#include "scheme/scheme.h"
#include "solve/gauge.h"
#include "solve/rates.h"
#include "state/regrid.h"

#include <math.h>
#include <string.h>

enum { GUARD = 4 }; /* the cells at each end that must stay at rest */

taho_status th_window_rescale(th_window *out, const th_window *window, double ratio,
                              taho_regridding regridding) {
    *out = *window;
    out->state = NULL;
    out->first = floor(window->first / ratio) - 2;
    const double cells =
        ceil((window->first + (double)window->state->cells) / ratio) + 2 - out->first;
    const th_overlay overlay = {(size_t)cells, th_window_offset(window, out->first, ratio), ratio};
    return th_state_overlay(&out->state, window->state, overlay, regridding);
}

/* The progress callback of a state. */
typedef struct {
    const th_meter *meter;
    taho_status status;
    double latest; /* time to report */
} relay;

static int pass_on(void *context, double t, double t_end) {
    (void)t_end;
    relay *r = context;
    r->status = th_meter_report(r->meter, fmin(t, r->latest));
    return r->status != TAHO_OK;
}

static taho_status take_steps(taho_state *state, const th_problem *problem,
                              const th_stretch *stretch, th_meter *meter) {
    const double cells = (double)state->cells;
    relay r = {meter, TAHO_OK, stretch->reports ? HUGE_VAL : state->clock.t};
    TH_TRY(th_meter_charge(meter, cells, stretch->steps, cells * stretch->steps));
    memset(state->crossed, 0, sizeof state->crossed);
    /* A longer step must not restart one level and not the others. The ladder sees to the layer. */
    state->clock = (th_clock){.t = state->clock.t, .origin = state->clock.t};
    state->settings = (th_settings){.team = problem->team,
                                    .progress = meter->progress ? pass_on : NULL,
                                    .progress_context = &r};
    const taho_status status = taho_advance_steps(stretch->scheme, state, (uint64_t)stretch->steps);
    state->settings = (th_settings){.team.threads = 1};
    return status != TAHO_OK ? status : r.status;
}

/* Whether anything reached an end, or went through it. */
static bool has_spilled(const taho_state *state, size_t side, const th_stretch *stretch) {
    for (size_t c = 0; c < state->model->k; c++) {
        const th_tally *crossed = &state->crossed[side];
        const double steady = (side ? -1 : 1) * stretch->steps * stretch->scheme->family->dt *
                              th_rest_flux(state->model, c);
        if (fabs(crossed->sum[c] + crossed->lost[c] - steady) >
            stretch->steps * stretch->cut * state->dx)
            return true;
    }
    return th_gauge_quiet(state, side, stretch->cut) < GUARD;
}

/* The margin is a guess from how the edges last moved. If the solution outruns it, the stretch is
 * taken again, at worst with the one cell a step that nothing can outrun. */
taho_status th_window_advance(th_window *out, const th_window *window, const th_problem *problem,
                              const th_stretch *stretch, th_meter *meter) {
    const taho_state *old = window->state;
    const double crossing = old->dx / (stretch->steps * stretch->scheme->family->dt);
    const double quiet = fmin((double)th_gauge_quiet(old, 0, stretch->cut), (double)old->cells - 1);
    const double busy =
        fmax(1, (double)old->cells - quiet - (double)th_gauge_quiet(old, 1, stretch->cut));
    const double safe = stretch->steps + GUARD;
    double margin[2];
    for (size_t side = 0; side < 2; side++) {
        const th_rates *rates = &problem->rates;
        const double speed = stretch->is_ballistic ? rates->fastest[side]
                                                   : fmax(window->speed[side], rates->drift[side]);
        margin[side] = fmin(safe, ceil(1.1 * fmax(speed, 0) / crossing + busy / 32) + 3 * GUARD);
    }
    for (bool is_wide_enough = false; !is_wide_enough;) {
        const th_overlay overlay = {(size_t)(margin[0] + busy + margin[1]), quiet - margin[0], 1};
        out->first = window->first + overlay.offset;
        TH_TRY(th_state_overlay(&out->state, old, overlay, TAHO_REGRIDDING_SMOOTH));
        const taho_status status = take_steps(out->state, problem, stretch, meter);
        is_wide_enough = status == TAHO_OK;
        for (size_t side = 0; side < 2 && status == TAHO_OK; side++) {
            const double left = (double)th_gauge_quiet(out->state, side, stretch->cut);
            out->speed[side] = (margin[side] - left) * crossing;
            if (margin[side] < safe && has_spilled(out->state, side, stretch)) {
                margin[side] = fmin(safe, 3 * margin[side]);
                is_wide_enough = false;
            }
        }
        if (!is_wide_enough) {
            taho_state_destroy(out->state);
            out->state = NULL;
        }
        TH_TRY(status);
    }
    return TAHO_OK;
}
