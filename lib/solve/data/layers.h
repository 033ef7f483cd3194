/* What a search of the medium finds: where it jumps, how finely it varies, and when a source is
 * switched. It looks wherever a wave from the data's interval can come. */
#ifndef TH_LAYERS_H
#define TH_LAYERS_H

#include "solve/data/data.h"

/* Places or times, increasing. */
typedef struct {
    size_t count, capacity;
    double *at;
} th_places;

/* Adds one, unless it is there to within a margin. */
taho_status th_places_add(th_places *places, double at, double margin);

/* Free it with th_layers_clear(). */
typedef struct {
    double horizon;     /* the time up to which it holds; 0 before a search */
    double span[2];     /* that was searched */
    th_places breaks;   /* jumps, and kinks where those are few */
    th_places switches; /* of the source R */
    bool is_layered;    /* every term is constant between the breaks */
    double wavenumber;  /* the greatest that matters in a term; 0 for none */
    double frequency;   /* the same for R in time */
    double driven[2];   /* outside it the far states stay uniform; reversed if that is anywhere */
    double rate[2], absorption[2]; /* the least and the greatest r and σ */
} th_layers;

/* `height` is that of the solution, as far as it is known. */
taho_status th_layers_find(th_layers *layers, const th_data *data, double height, double horizon,
                           double tolerance);
void th_layers_clear(th_layers *layers);

#endif
