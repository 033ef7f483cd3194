/* What all meshes of one problem share. */
#ifndef TH_COMMON_H
#define TH_COMMON_H

#include "solve/characteristics/basis.h"
#include "solve/setting.h"

enum { TH_MOST_FAMILIES = TAHO_MAX_UNKNOWNS + 1 };

typedef struct {
    const th_problem *problem;
    const taho_model *model;
    const th_setting *setting; /* empty for a plain problem */
    bool stops[2];
    taho_boundary ends[2];
    bool returns;          /* what leaves does: at a wall, or round a ring */
    bool has_medium;       /* r, σ or q */
    double tau;            /* the model's; in a medium, the shortest time in which it acts */
    double length;         /* within which u cannot change by its height, but at a jump */
    const th_basis *bases; /* with 1 to TH_NODES nodes; NULL until a run begins */
    const th_basis *basis; /* the last of them, in x */
    /* The velocities of fronts, increasing: the λ_i, and 0 where the line stops. */
    size_t families;
    double lambda[TH_MOST_FAMILIES];
    bool has_resting; /* 0 is one of the λ_i */
    /* Those that free edges choose from, increasing. They are few, so that cells share modes. */
    size_t speed_count;
    double speeds[4 * TH_MOST_FAMILIES];
} th_common;

/* For one that starts as zeros, and again whenever the setting is extended. */
void th_common_make(th_common *common, const th_problem *problem, const th_setting *setting);

/* The error of a front's place at the time t, from that of finding its break and from rounding. */
double th_place_rounding(const th_common *common, double t);

/* The panel that holds x, or the nearest. */
size_t th_panel_at(const th_panels *panels, double x);

/* Times that are this close, relatively, count as one. A switch within a few roundings of an output
 * time leaves slivers of panels, which no step could resolve. */
#define TH_SIMULTANEOUS 1e-12

/* The panel of an inflow that holds for a step from t. */
size_t th_inflow_panel(const th_panels *inflow, double t);

/* The order of a break among these panels, for a run of this accuracy. */
int th_break_order(const th_panels *panels, const th_break *found, double accuracy);

#endif
