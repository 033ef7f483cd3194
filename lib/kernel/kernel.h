/* Applying a stencil to rows of cells, with vectors.
 *
 * Rows come in two layouts. In natural order a vector holds adjoining cells, and neighbours cost a
 * shuffle. In a tile each lane has its own stretch of the cells, so a neighbour is just the next
 * vector; the change of layout pays after a few steps. A cell's arithmetic is the same in both,
 * which is why tiles and threads change no bit of a result. */
#ifndef TH_KERNEL_H
#define TH_KERNEL_H

#include "base/float_mode.h"
#include "kernel/stencil.h"

#include <taho/scheme.h>

typedef struct th_kernel th_kernel;

/* Rows to step. Each has a vector before its first cell and another after `length` doubles. */
typedef struct {
    const th_kernel *kernel;
    const th_stencil *stencil;
    th_float_mode *caller; /* the mode to give callbacks */
    double *row[TH_PLACES];
    size_t stride[TH_PLACES];
    size_t cells;
    size_t length; /* a whole number of vectors */
    size_t shift;  /* from a cell to the next: 1, or in a tile the number of lanes */
    size_t last;   /* where the last cell is */
    /* A tile's two ghost cells, shape [k m]; NULL for the cell at the other end. */
    const double *ghost[2];
    /* In natural order, where th_stencil_is_scalar(): the rows hold f and not y. A factored step
     * then ends with this share of its collision. */
    bool holds_f;
    double exit_share;
    bool is_finite; /* after th_sheet_step(): surely so, or else it is not known */
} th_sheet;

/* What is compiled once for each instruction set. A `flux` receives G at the two ends, [2][k]. */
struct th_kernel {
    taho_isa isa;
    size_t lanes;
    const struct th_passes *passes; /* of a step in stages */
    /* One step, by each engine. In a tile, all but a program work in place, or with a callback a
     * vector behind, which leaves the next batch its neighbours. True if it saw in
     * passing that all its results are finite. */
    bool (*step[3])(const th_sheet *sheet, double *flux);
    /* Many steps of a tile, where th_stencil_is_scalar(), each sealed first. `flux` is
     * [steps][2][k]. */
    bool (*march)(const th_sheet *sheet, size_t steps, double *flux);
    /* Copy u to the first scratch rows; fill the inputs of the calls on faces; and from their
     * outputs write ψ to the rows TH_OUT. */
    void (*pack)(const th_sheet *sheet);
    void (*midpoints)(const th_sheet *sheet);
    void (*psi)(const th_sheet *sheet);
    /* Gives each lane of a tile its neighbours, and puts the ghost cells in place. */
    void (*seal)(const th_sheet *sheet);
    /* Moves one row into a tile, and its cells from `first` to before `end` out to to[0...]. */
    void (*split)(const th_sheet *sheet, double *row, const double *from);
    void (*merge)(const th_sheet *sheet, const double *row, size_t first, size_t end, double *to);
    /* Turn k m rows of f into rows of y, and back. False if a value is not finite. */
    bool (*to_y)(size_t k, size_t m, size_t count, double *rows, size_t stride);
    bool (*to_f)(size_t k, size_t m, size_t count, double *rows, size_t stride);
    /* Turn records of so many doubles into rows, and back. They return the cells that they did:
     * whole vectors, and none unless there are two or three rows. */
    size_t (*unzip)(size_t rows, size_t count, const double *records, double *to, size_t stride);
    size_t (*zip)(size_t rows, size_t count, const double *from, size_t stride, double *records);
    bool (*finite)(const double *values, size_t count);
};

/* NULL if this build or this processor lacks it. */
const th_kernel *th_kernel_find(taho_isa isa);

/* The doubles of cache-aligned memory that th_sheet_step() or a tile needs for so many cells. */
size_t th_step_memory(const th_stencil *stencil, size_t cells);
size_t th_tile_memory(const th_stencil *stencil, size_t cells);

/* The functions below run in the stepping mode of float_mode.h, on a sheet whose kernel, stencil
 * and caller are set. They fail only if a callback does. */

/* One step in natural order, from `in` with its ghost cells at −1 and `cells`. A cache line either
 * side of `in` is read, and `out` is written up to the end of its last cache line. */
taho_status th_sheet_step(th_sheet *sheet, size_t cells, const double *in, double *out,
                          size_t stride, double *memory, double *flux);

/* One step of a sheet that is laid out, and sealed if it is a tile, by a stencil with callbacks. */
taho_status th_sheet_batches(th_sheet *sheet, double *flux);

/* Makes the sheet a tile of cells `first` onwards of a ring of `period` cells. */
void th_tile_load(th_sheet *sheet, size_t cells, const double *ring, size_t stride, size_t first,
                  size_t period, double *memory);

/* `flux` is [steps][2][k], and *done the number of steps taken. */
taho_status th_tile_march(th_sheet *sheet, size_t steps, double *flux, size_t *done);

/* Copies out the cells from `first` to before `end`. False if one is not finite. */
bool th_tile_store(const th_sheet *sheet, size_t first, size_t end, double *to, size_t stride);

#endif
