/** @file
 * libtaho for C++17: handles that own, exceptions, and lambdas as callbacks.
 *
 * The classes cover all but MPI. They convert to the C handles, and taho::call() gives any C
 * function the same manners:
 *
 *     taho::call(taho_mpi_advance, scheme, distributed, t_end);
 *
 * Shapes and thread safety are those of the C functions. A handle shares the ownership of every
 * lambda that it may call, so handles can go in any order. What a lambda throws, on any thread,
 * never enters C: the call fails, leaves its handles whole, and throws it again.
 */
#ifndef TAHO_TAHO_HPP
#define TAHO_TAHO_HPP

#include <taho/analysis.hpp>
#include <taho/checkpoint.hpp>
#include <taho/coefficients.hpp>
#include <taho/run.hpp>
#include <taho/solve.hpp>

#endif
