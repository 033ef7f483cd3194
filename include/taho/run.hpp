/** @file
 * C++: moving states through time. Include taho.hpp.
 */
#ifndef TAHO_RUN_HPP
#define TAHO_RUN_HPP

#include <taho/scheme.hpp>
#include <taho/state.hpp>

namespace taho {

/** Advances to exactly t_end. */
inline void advance(const Scheme &scheme, State &state, double t_end) {
    call(taho_advance, scheme, state, t_end);
}

/** Advances to each time in turn, and calls `observer(state)` there, which throws to stop. */
template <class F>
void advance(const Scheme &scheme, State &state, const Values &times, F observer) {
    auto look = [&](size_t /*index*/, const taho_state * /*same*/) {
        observer(std::as_const(state));
    };
    if (!times.empty())
        call(taho_advance_observed, scheme, state, times.size(), times.data(),
             detail::invoke<decltype(look)>, &look);
}

/** Takes whole steps. */
inline void advance_steps(const Scheme &scheme, State &state, uint64_t steps) {
    call(taho_advance_steps, scheme, state, steps);
}

/** The whole steps that advance() would take, and the length of its shorter last one, or 0. */
inline std::pair<uint64_t, double> count_steps(const Scheme &scheme, const State &state,
                                               double t_end) {
    std::pair<uint64_t, double> found;
    call(taho_count_steps, scheme, state, t_end, &found.first, &found.second);
    return found;
}

/** One of the independent problems of advance_many(). */
struct Problem {
    const Scheme *scheme;         /**< It may serve several. */
    State *state;                 /**< Its own. */
    double t_end;                 /**< Where it goes. */
    taho_status status = TAHO_OK; /**< Receives its outcome. */
};

/** Advances problems that are shared among threads. One that fails stops no other, and the first
 * failure is thrown once each has its status. A lambda's exception stops all that call a lambda. */
inline void advance_many(std::vector<Problem> &problems, size_t threads = 1) {
    std::vector<const taho_scheme *> schemes;
    std::vector<taho_state *> states;
    Values ends;
    for (const Problem &problem : problems) {
        schemes.push_back(problem.scheme ? static_cast<const taho_scheme *>(*problem.scheme)
                                         : nullptr);
        states.push_back(problem.state ? static_cast<taho_state *>(*problem.state) : nullptr);
        ends.push_back(problem.t_end);
    }
    std::vector<taho_status> statuses(problems.size(), TAHO_ERROR_ARGUMENT);
    std::exception_ptr failure;
    try {
        if (!problems.empty())
            call(taho_advance_many, problems.size(), schemes.data(), states.data(), ends.data(),
                 threads, detail::parallel_for, nullptr, statuses.data());
    } catch (...) {
        failure = std::current_exception();
    }
    for (size_t n = 0; n < problems.size(); n++)
        problems[n].status = statuses[n];
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace taho

#endif
