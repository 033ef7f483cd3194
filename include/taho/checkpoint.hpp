/** @file
 * C++: checkpoints. Include taho.hpp.
 */
#ifndef TAHO_CHECKPOINT_HPP
#define TAHO_CHECKPOINT_HPP

#include <taho/state.hpp>

/** States as files or bytes: see checkpoint.h. */
namespace taho::checkpoint {

/** A checkpoint in memory. */
using Bytes = std::vector<unsigned char>;

/** What a checkpoint holds. */
struct Summary {
    size_t k;     /**< The number of components. */
    size_t m;     /**< The number of velocities. */
    size_t cells; /**< The number of cells. */
    double x0;    /**< The centre of cell 0. */
    double dx;    /**< Δx. */
    double t;     /**< The time. */
};

/** Writes a file, atomically. */
inline void save(const State &state, const std::string &path) {
    call(taho_checkpoint_save, state, path.c_str());
}

/** Reads a file that was saved with this model. */
inline State load(const Model &model, const std::string &path) {
    return {model, taho_checkpoint_load, model, path.c_str()};
}

/** Tells what a file holds. */
inline Summary inspect(const std::string &path) {
    Summary s{};
    call(taho_checkpoint_inspect, path.c_str(), &s.k, &s.m, &s.cells, &s.x0, &s.dx, &s.t);
    return s;
}

/** What save() would write. */
inline Bytes to_bytes(const State &state) {
    Bytes bytes(detail::get<size_t>(taho_checkpoint_size, state));
    call(taho_checkpoint_save_buffer, state, bytes.data(), bytes.size());
    return bytes;
}

/** As load(), from memory. */
inline State from_bytes(const Model &model, const Bytes &bytes) {
    return {model, taho_checkpoint_load_buffer, model, bytes.data(), bytes.size()};
}

/** As inspect(), from memory. */
inline Summary inspect_bytes(const Bytes &bytes) {
    Summary s{};
    call(taho_checkpoint_inspect_buffer, bytes.data(), bytes.size(), &s.k, &s.m, &s.cells, &s.x0,
         &s.dx, &s.t);
    return s;
}

} // namespace taho::checkpoint

#endif
