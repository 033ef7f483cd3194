#include "solve/grids/layout.h"

#include "base/error.h"
#include "base/matrix.h"
#include "base/memory.h"
#include "solve/data/content.h"
#include "solve/grids/method.h"

#include <stdlib.h>

enum {
    FEWEST_CELLS = 16, /* of level 0, across the data or between the ends */
    MOST_CELLS = 256,  /* for the sake of fine features: level 0 must stay within any budget */
    MOST_PARTS = 512,  /* that a span is divided into, in search of faces for all its breaks */
    FEW_BREAKS = 16    /* of the data; more are not given faces */
};

/* The greatest κ Δx of a wave that counts as resolved. Two levels finer it has 8 cells. */
static const double RESOLVED = 3;
/* The updates of level 0 that are little against any budget. */
static const double FIRST_UPDATES = 4e6;

static double distance_to_face(double x, double origin, double dx) {
    const double cells = (x - origin) / dx;
    return fabs(cells - round(cells)) * dx;
}

static double worst_distance(const th_places *places, double origin, double dx) {
    double worst = 0;
    for (size_t n = 0; n < places->count; n++)
        worst = fmax(worst, distance_to_face(places->at[n], origin, dx));
    return worst;
}

/* A search places a break only so closely. */
static double exactly(const th_nest *nest) {
    return 1e-11 * th_max_abs(2, nest->setting.layers.span);
}

double th_layout_misplacement(const th_nest *nest, double dx) {
    const double worst = worst_distance(&nest->setting.layers.breaks, nest->origin, dx);
    return worst > exactly(nest) ? worst : 0;
}

/* The longest Δx of at least `least` that divides the places' span and puts a face within a margin
 * of each. Failing that, the one that comes closest. */
static double common_measure(const th_places *places, double least, double margin) {
    const double span = places->at[places->count - 1] - places->at[0];
    const size_t most = (size_t)fmin(span / least, (double)th_max(MOST_PARTS, 4 * places->count));
    double best = span;
    double closest = HUGE_VAL;
    for (size_t parts = 1; parts <= most && closest > margin; parts++) {
        const double worst = worst_distance(places, places->at[0], span / (double)parts);
        if (worst < closest / 2 || worst <= margin) {
            closest = worst;
            best = span / (double)parts;
        }
    }
    return best;
}

/* How fine level 0 may be made for the sake of the medium's breaks. */
static double finest_affordable(const th_nest *nest, double wanted, double t) {
    double dx = wanted / MOST_PARTS * FEWEST_CELLS;
    while (dx < wanted / 4 &&
           FEWEST_CELLS * wanted / dx * t / th_method_guess_step(nest, dx) > FIRST_UPDATES)
        dx *= 2;
    return dx;
}

/* Faces must lie on the ends, and should on the medium's breaks. On the data's they make the error
 * a series in Δx, which is worth up to twice the cells. */
static taho_status place_faces(th_nest *nest, double wanted, double t, th_places *places) {
    const th_problem *problem = nest->problem;
    const th_data *data = &problem->data;
    const th_places *breaks = &nest->setting.layers.breaks;
    const double least = finest_affordable(nest, wanted, t);
    for (size_t side = 0; side < 2; side++)
        if (problem->stops[side])
            TH_TRY(th_places_add(places, side ? data->x_max : data->x_min, 0));
    for (size_t n = 0; n < breaks->count; n++)
        TH_TRY(th_places_add(places, breaks->at[n], least / 2));
    const bool has_origin = places->count > 0;
    const bool has_measure = places->count > 1;
    const bool starts_right = problem->stops[1] && !problem->stops[0];
    nest->origin = !has_origin ? nest->extent[0] : places->at[starts_right ? places->count - 1 : 0];
    const double margin = fmax(exactly(nest), problem->tolerance * wanted / 4);
    double measure = has_measure ? common_measure(places, least, margin) : wanted;
    for (size_t n = 0; n < data->break_count && data->break_count <= FEW_BREAKS; n++)
        if (data->breaks[n].jump > 0 || data->breaks[n].kink > 0)
            TH_TRY(th_places_add(places, data->breaks[n].x, exactly(nest)));
    if (places->count > 0 && !has_origin)
        nest->origin = places->at[0];
    if (places->count > 1) {
        const double finer = common_measure(places, wanted / 2, exactly(nest));
        if (finer >= wanted / 2 && worst_distance(places, nest->origin, finer) <= exactly(nest))
            measure = finer;
    }
    nest->dx = ldexp(measure, -(int)fmax(ceil(log2(measure / wanted) - 1e-9), 0));
    return TAHO_OK;
}

static void find_extent(th_nest *nest) {
    const th_problem *problem = nest->problem;
    const th_data *data = &problem->data;
    const bool is_empty = data->support[0] == data->support[1] && data->peak == 0;
    for (size_t side = 0; side < 2; side++) {
        const double ends[2] = {data->x_min, data->x_max};
        nest->extent[side] = problem->stops[side]                ? ends[side]
                             : is_empty && problem->stops[!side] ? ends[!side]
                                                                 : data->support[side];
    }
}

static bool resolves_medium(const th_nest *nest, double dx) {
    const th_layers *layers = &nest->setting.layers;
    return dx * fmax(layers->wavenumber, layers->frequency / nest->problem->model->speed) <=
           RESOLVED;
}

/* Features of the data need not be resolved if they hold little of their bulk, and die by t. */
static bool resolves_all(const th_nest *nest, double dx, double t) {
    const th_data *data = &nest->problem->data;
    const double kappa = 2 * RESOLVED / dx;
    const th_content all = th_content_above(&data->panels, data->break_count, data->breaks, 0);
    const th_content fine = th_content_above(&data->panels, data->break_count, data->breaks, kappa);
    const double lasting = nest->problem->norm == TAHO_NORM_L1 ? 0 : fine.height;
    return resolves_medium(nest, dx) && fine.area <= all.area / 8 &&
           lasting * th_survival(&nest->setting, kappa, t) <=
               nest->problem->tolerance * nest->setting.height;
}

/* A first-order method may have no step until the grid is fine against the mean free path. */
static taho_status refine_for_a_step(th_nest *nest) {
    for (int halvings = 0;; halvings++) {
        double dt = 0;
        const taho_status status = th_method_step(nest, 0, 0, &dt);
        if (status != TAHO_ERROR_UNSTABLE || halvings == TH_LEVELS)
            return status;
        nest->dx /= 2;
    }
}

taho_status th_layout_choose(th_nest *nest, double t) {
    const th_problem *problem = nest->problem;
    const double interval = problem->data.x_max - problem->data.x_min;
    find_extent(nest);
    const double extent = nest->extent[1] - nest->extent[0];
    const double spread = fmax(2 * problem->model->speed * t, 1e3 * exactly(nest));
    double wanted = (extent > 0 ? extent : fmin(interval, spread)) / FEWEST_CELLS;
    for (int cells = FEWEST_CELLS; cells < MOST_CELLS && !resolves_all(nest, wanted, t); cells *= 2)
        wanted /= 2;
    th_places places = {0};
    taho_status status = place_faces(nest, wanted, t, &places);
    free(places.at);
    if (status == TAHO_OK)
        status = refine_for_a_step(nest);
    nest->resolving = 0;
    while (status == TAHO_OK && nest->resolving < TH_LEVELS / 2 &&
           !resolves_all(nest, th_nest_dx(nest, nest->resolving, 0), t))
        nest->resolving++;
    nest->dx = status == TAHO_OK ? nest->dx : 0;
    return status;
}

/* The error of a first-order method grows with Δx against the mean free path, however smooth the
 * solution is. */
bool th_layout_may_double(const th_nest *nest, double dx) {
    const th_problem *problem = nest->problem;
    const double cells = round((problem->data.x_max - problem->data.x_min) / dx);
    const bool is_bounded = problem->stops[0] && problem->stops[1];
    return nest->fronts.count == 0 &&
           (!is_bounded || (cells >= 2 * FEWEST_CELLS && fmod(cells, 2) == 0)) &&
           resolves_medium(nest, ldexp(2 * dx, -(int)nest->resolving)) &&
           th_layout_misplacement(nest, 2 * dx) <=
               th_layout_misplacement(nest, dx) + exactly(nest) &&
           (th_nest_is_second_order(nest) || dx <= problem->model->speed * problem->model->tau);
}
