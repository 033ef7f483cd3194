/** @file
 * Checkpoints: a state as bytes, in a file or a buffer, the same on every platform.
 *
 * A checkpoint holds the grid, the values, the time, the boundaries with their tables and
 * histories, the mass that crossed them or was added, a solver's breaks, and enough of the model
 * and its medium to recognise them. With the same scheme, release and instruction set, a loaded
 * state continues equal to the bit. Equal runs write equal bytes, whatever their threads, tiles,
 * ranks or division of whole steps into calls. Every later release opens what this one writes.
 *
 * Callbacks and settings (threads, tiling, progress) are not stored. A loaded state with an inflow
 * or ghost callback refuses to advance, with ::TAHO_ERROR_ARGUMENT, until that end is set again.
 *
 * Saving and loading evaluate the Maxwellians at a few points: near the rest state, and between it
 * and the extremes of u. A model's callback may refuse any but the rest state while saving. If it
 * refuses a stored one while loading, it counts as another model. A source R, and Maxwellians that
 * depend on x, are also evaluated twice in each cell.
 */
#ifndef TAHO_CHECKPOINT_H
#define TAHO_CHECKPOINT_H

#include <taho/state.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The newest version of the format. A state is written in the oldest version that holds it. */
#define TAHO_CHECKPOINT_VERSION 2

/** Writes a checkpoint to a file, atomically: after a failure, a kill or a power cut, `path` is the
 * old file or the whole new one. A kill may leave a file `taho-*.tmp` in the same folder.
 * @param state Only read.
 * @param path In a folder that can be written. A file there is replaced, and keeps its mode, its
 *        group, its ACL and, if that is permitted, its owner. A symbolic link is replaced, not
 *        followed.
 * @return ::TAHO_ERROR_IO, also if `path` is a folder or a device; ::TAHO_ERROR_CALLBACK. */
TAHO_API taho_status taho_checkpoint_save(const taho_state *state, const char *path);

/** Creates a state from a file. All of the file is checked before the state is allocated.
 * @param out Receives the state, which the caller destroys.
 * @param model Copied. It must be the model that was saved, to rounding, in any representation.
 * @param path A regular file.
 * @return ::TAHO_ERROR_IO, whose cause taho_last_errno() gives; ::TAHO_ERROR_FORMAT if it is
 *         truncated, damaged or no checkpoint; ::TAHO_ERROR_VERSION if it is of a newer format;
 *         ::TAHO_ERROR_MISMATCH for another model or medium; ::TAHO_ERROR_CALLBACK if the medium is
 *         not valid on the grid; ::TAHO_ERROR_LIMIT if its grid is too large for this platform. */
TAHO_API taho_status taho_checkpoint_load(taho_state **out, const taho_model *model,
                                          const char *path);

/** Tells what a file holds, with no model. It checks the length and the head, and reads no values.
 * Safe from any thread. Each output may be NULL, and none is written after a failure.
 * @param path A regular file.
 * @param k Receives the number of components.
 * @param m Receives the number of velocities.
 * @param cells Receives the number of cells.
 * @param x0 Receives the centre of cell 0.
 * @param dx Receives Δx.
 * @param t Receives the time.
 * @return ::TAHO_ERROR_IO; ::TAHO_ERROR_FORMAT; ::TAHO_ERROR_VERSION; ::TAHO_ERROR_LIMIT. */
TAHO_API taho_status taho_checkpoint_inspect(const char *path, size_t *k, size_t *m, size_t *cells,
                                             double *x0, double *dx, double *t);

/** Gives the length of a state's checkpoint. It depends only on k, m and the number of cells,
 * unless the state has a medium, a table, a history or a solver's breaks.
 * @param state Only read.
 * @param size Receives it, in bytes.
 * @return ::TAHO_ERROR_ARGUMENT. */
TAHO_API taho_status taho_checkpoint_size(const taho_state *state, size_t *size);

/** Writes to memory the bytes that taho_checkpoint_save() writes to a file.
 * @param state Only read.
 * @param buffer Receives `size` bytes; any alignment.
 * @param size Exactly what taho_checkpoint_size() gives. For a solver's result it may instead be
 *        the size for another state of that grid, which leaves out the breaks. The size for a
 * result still serves once its values have changed, and the bytes are then padded.
 * @return ::TAHO_ERROR_CALLBACK, after which `buffer` is partly written. */
TAHO_API taho_status taho_checkpoint_save_buffer(const taho_state *state, void *buffer,
                                                 size_t size);

/** As taho_checkpoint_load(), from memory.
 * @param out Receives the state, which the caller destroys.
 * @param model Copied.
 * @param buffer `size` bytes, of any alignment; only read.
 * @param size The exact length of the checkpoint.
 * @return As taho_checkpoint_load(). */
TAHO_API taho_status taho_checkpoint_load_buffer(taho_state **out, const taho_model *model,
                                                 const void *buffer, size_t size);

/** As taho_checkpoint_inspect(), from memory. Each output may be NULL.
 * @param buffer `size` bytes, of any alignment; only read.
 * @param size The exact length of the checkpoint.
 * @param k Receives the number of components.
 * @param m Receives the number of velocities.
 * @param cells Receives the number of cells.
 * @param x0 Receives the centre of cell 0.
 * @param dx Receives Δx.
 * @param t Receives the time.
 * @return As taho_checkpoint_inspect(). */
TAHO_API taho_status taho_checkpoint_inspect_buffer(const void *buffer, size_t size, size_t *k,
                                                    size_t *m, size_t *cells, double *x0,
                                                    double *dx, double *t);

#ifdef __cplusplus
}
#endif

#endif
