/** @file
 * C++: solving to a tolerance. Include taho.hpp.
 */
#ifndef TAHO_SOLVE_HPP
#define TAHO_SOLVE_HPP

#include <taho/state.hpp>

namespace taho {

/** A problem, and its solution to a tolerance: see solve.h. */
class Solver : public Handle<taho_solver, taho_solver_destroy> {
  public:
    /** `initial` gives u, or the f_i if `gives_f`. It is at rest outside [x_min, x_max], unless
     * an end is set. */
    Solver(const Model &model, Function initial, double x_min, double x_max, double tolerance,
           bool gives_f = false)
        : model_(model.clone()), initial_(std::make_unique<Function>(std::move(initial))) {
        create(gives_f ? taho_solver_create_f : taho_solver_create, model,
               initial_->callback(model.k() * (gives_f ? model.m() : 1)), initial_.get(), x_min,
               x_max, tolerance);
    }
    /** A copy of its model, which shares the lambdas. */
    [[nodiscard]] Model model() const {
        return Model(taho_solver_copy_model, *this).sharing(model_.lambdas());
    }

    /** Has the line go on beyond one end at the equilibrium of u; at rest if that is empty. */
    void set_far_state(taho_side side, const Values &u) {
        call(taho_solver_set_far_state, *this, side, u.empty() ? nullptr : u.data(), u.size());
    }
    /** Puts the equilibrium of u beyond one end. */
    void set_fixed(taho_side side, const Values &u) {
        call(taho_solver_set_boundary_fixed, *this, side, u.data(), u.size());
    }
    /** Lets waves leave through one end. */
    void set_outflow(taho_side side) {
        call(taho_solver_set_boundary_outflow, *this, side);
    }
    /** Reflects at one end. `parity` has −1 for each component that changes sign. */
    void set_wall(taho_side side, const Values &parity = {}) {
        call(taho_solver_set_boundary_wall, *this, side,
             detail::sized_or_null("parity", parity, rows().u));
    }
    /** Joins the two ends. */
    void set_periodic() {
        call(taho_solver_set_boundary_periodic, *this);
    }
    /** Feeds one end with constant f_i, shape `[m][k]`; none for a vacuum. */
    void set_inflow_constant(taho_side side, const Values &f = {}) {
        call(taho_solver_set_boundary_inflow_constant, *this, side, f.empty() ? nullptr : f.data(),
             f.size());
    }
    /** Feeds one end from a table, shape `[m][k][times.size()]`, which is integrated exactly. */
    void set_inflow_table(taho_side side, const Values &times, const Values &f,
                          taho_interpolation interpolation = TAHO_INTERPOLATION_STEPS) {
        call(taho_solver_set_boundary_inflow_table, *this, side, times.size(), times.data(),
             detail::sized("f", f, rows().f * times.size()), interpolation);
    }
    /** Feeds one end with f_i(t). */
    void set_inflow(taho_side side, Function inflow) {
        inflows_ = std::make_shared<Inflow>(Inflow{std::move(inflow), inflows_});
        call(taho_solver_set_boundary_inflow, *this, side, inflows_->function.callback(rows().f),
             &inflows_->function);
    }

    /** Solves to the next output time. After ::TAHO_ERROR_TOLERANCE, state() is the best result. */
    void advance(double t_end) {
        call(taho_solver_advance, *this, t_end);
    }
    /** The flux out through one end, shape `[k][times.size()]`, by a run of its own. */
    [[nodiscard]] Values history(taho_side side, const Values &times) {
        Values flux;
        history(side, times, flux);
        return flux;
    }
    /** The same, into an array that holds the best result after ::TAHO_ERROR_TOLERANCE. */
    void history(taho_side side, const Values &times, Values &flux) {
        flux.resize(rows().u * times.size());
        if (!times.empty())
            call(taho_solver_history, *this, side, times.size(), times.data(), flux.data());
    }
    /** A copy of the latest result. */
    [[nodiscard]] State state() const {
        State result(model_, taho_solver_copy_state, *this);
        result.lambdas_[TAHO_SIDE_LEFT] = result.lambdas_[TAHO_SIDE_RIGHT] = inflows_;
        return result;
    }
    /** Its time. */
    [[nodiscard]] double time() const {
        return detail::get<double>(taho_solver_get_time, *this);
    }
    /** The estimate of its error, or of the latest history's. */
    [[nodiscard]] double estimate() const {
        return detail::get<double>(taho_solver_get_estimate, *this);
    }
    /** The mass that was dropped with cells at rest, shape `[k]`. */
    [[nodiscard]] Values dropped() const {
        return detail::get_array(rows().u, taho_solver_get_dropped, *this);
    }
    /** One of its counts. */
    [[nodiscard]] double statistic(taho_statistic which) const {
        return detail::get<double>(taho_solver_get_statistic, *this, which);
    }

    /** The error allowed. */
    [[nodiscard]] double tolerance() const {
        return detail::get<double>(taho_solver_get_tolerance, *this);
    }
    /** Chooses the norm of the error. L1 suits shocks and thin layers. */
    void set_norm(taho_norm norm) {
        call(taho_solver_set_norm, *this, norm);
    }
    /** That norm. */
    [[nodiscard]] taho_norm norm() const {
        return detail::get<taho_norm>(taho_solver_get_norm, *this);
    }
    /** States where the data jump or kink. */
    void set_breaks(const Values &x) {
        call(taho_solver_set_breaks, *this, x.data(), x.size());
    }
    /** Has it step with one method, in place of its own choice. */
    void set_method(taho_method method) {
        call(taho_solver_set_method, *this, method);
    }
    /** The method chosen. */
    [[nodiscard]] taho_method method() const {
        return detail::get<taho_method>(taho_solver_get_method, *this);
    }
    /** Turns the monotone mode on or off. */
    void set_monotone(bool monotone) {
        call(taho_solver_set_monotone, *this, monotone);
    }
    /** Whether it is on. */
    [[nodiscard]] bool monotone() const {
        return detail::get<int>(taho_solver_get_monotone, *this) != 0;
    }
    /** Limits the cell updates of each advance. */
    void set_budget(double updates) {
        call(taho_solver_set_budget, *this, updates);
    }
    /** That limit. */
    [[nodiscard]] double budget() const {
        return detail::get<double>(taho_solver_get_budget, *this);
    }
    /** Tells how narrow a feature of the data may be. */
    void set_detail(double width) {
        call(taho_solver_set_detail, *this, width);
    }
    /** That width, or 0. */
    [[nodiscard]] double detail_width() const {
        return detail::get<double>(taho_solver_get_detail, *this);
    }
    /** As State::set_progress(). */
    template <class F> void set_progress(F progress) {
        const auto kept = std::make_shared<F>(std::move(progress));
        call(taho_solver_set_progress, *this, detail::invoke<F>, kept.get());
        progress_ = kept;
    }
    /** As State::set_threads(). */
    void set_threads(size_t threads) {
        call(taho_solver_set_threads, *this, threads);
        call(taho_solver_set_parallel_for, *this, detail::parallel_for, nullptr);
    }
    /** What set_threads() was given. */
    [[nodiscard]] size_t threads() const {
        return detail::get<size_t>(taho_solver_get_threads, *this);
    }

  private:
    [[nodiscard]] detail::Rows rows() const {
        return detail::rows_of(taho_solver_get_shape, *this);
    }
    /* A result borrows the inflows that it was made with, so none is let go. */
    struct Inflow {
        Function function;
        detail::Owner earlier;
    };
    std::shared_ptr<Inflow> inflows_;
    Model model_;
    std::unique_ptr<Function> initial_;
    detail::Owner progress_;
};

/** Solves on the whole line, from data that are at rest outside [x_min, x_max]: see taho_solve().
 * A missed tolerance throws, and the best result is lost: to keep it, use a Solver. */
inline State solve(const Model &model, Function initial, double x_min, double x_max, double t_end,
                   double tolerance) {
    return {model, taho_solve, model,    initial.callback(model.k()), &initial, x_min,
            x_max, t_end,      tolerance};
}

} // namespace taho

#endif
