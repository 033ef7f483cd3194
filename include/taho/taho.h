/** @file
 * The whole of libtaho: long-time integration of one-dimensional BGK systems
 *
 *     ∂t f_i + λ_i ∂x f_i = (M_i(u) − f_i)/τ,    u = Σ f_i ∈ R^k,    i = 0..m−1.
 *
 * medium.h adds rates that vary in x, absorption, sources and diffusion.
 * "The paper" is D. Aregba-Driollet, M. Briani and R. Natalini, arXiv:1207.6279.
 *
 * These rules hold for every function unless it says otherwise.
 *
 * - **Arrays** belong to the caller and are copied, never kept. A shape such as `[m][k][cells]`
 *   is C order, so f_i's component c in cell j is `f[(i * k + c) * cells + j]`. The `count` after
 *   an array is the number of doubles in all of it, and must be exact. An output must not overlap
 *   another array of the call. Even an empty array must not be NULL.
 * - **Handles** that a function stores in `out` belong to the caller, who passes them to `destroy`,
 *   in any order. A callback's context is borrowed for as long as any handle may call it.
 * - **Errors** return a ::taho_status, and taho_last_error() names the cause. Every handle stays as
 *   it was, except that a run keeps the steps it has taken; an output array may be partly written,
 *   and `out` receives NULL. Each function lists its own errors. Besides those, a NULL, a wrong
 *   count, or a value that is not finite or out of its range is ::TAHO_ERROR_ARGUMENT, a batch too
 *   large to address is ::TAHO_ERROR_LIMIT, and any function that allocates may return
 *   ::TAHO_ERROR_MEMORY. An output that overflows holds infinity or NaN, which is no error.
 * - **Threads** may call any function at once, and share a handle while all pass it as `const`.
 * - **Callbacks** return 0 on success, and run in the caller's floating-point mode. They must
 *   return, never throw or `longjmp`. They may call the library, but change no handle in use.
 */
#ifndef TAHO_TAHO_H
#define TAHO_TAHO_H

#include <taho/analysis.h>
#include <taho/arrays.h>
#include <taho/boundary.h>
#include <taho/checkpoint.h>
#include <taho/coefficients.h>
#include <taho/history.h>
#include <taho/medium.h>
#include <taho/model.h>
#include <taho/regrid.h>
#include <taho/run.h>
#include <taho/scheme.h>
#include <taho/solve.h>
#include <taho/state.h>
#include <taho/status.h>
#include <taho/threads.h>
#include <taho/version.h>

#endif
