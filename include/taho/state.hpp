/** @file
 * C++: states, with their ends and histories. Include taho.hpp.
 */
#ifndef TAHO_STATE_HPP
#define TAHO_STATE_HPP

#include <taho/model.hpp>

namespace taho {

/** The mean flux outwards in spans of time: see history.h. */
struct History {
    Values times;   /**< The middle of each span. */
    Values lengths; /**< The length of each. */
    Values flux;    /**< Shape `[k][spans]`. */
};

/** A solution on a grid: see state.h, boundary.h and threads.h. */
class State : public Handle<taho_state, taho_state_destroy> {
  public:
    /** Cells centred at x0 + j dx, at rest. */
    State(const Model &model, size_t cells, double x0, double dx)
        : State(model, taho_state_create, model, cells, x0, dx) {}
    /** From any C constructor and its arguments after the first, for a state of `model`. */
    template <class... Parameters>
    State(const Model &model, taho_status (*function)(taho_state **, Parameters...),
          typename detail::Given<Parameters>::Type... arguments)
        : lambdas_{{{}, {}, {}, model.lambdas()}} {
        create(function, arguments...);
    }
    /** Cells that fill [x_min, x_max], at rest. */
    static State on(const Model &model, double x_min, double x_max, size_t cells) {
        const double dx = (x_max - x_min) / static_cast<double>(cells ? cells : 1);
        return {model, cells, x_min + dx / 2, dx};
    }
    /** A copy, which shares the lambdas. */
    [[nodiscard]] State clone() const {
        State copy(lambdas_);
        copy.create(taho_state_clone, *this);
        return copy;
    }
    /** A copy on another grid, which shares the lambdas: see taho_state_regrid(). */
    [[nodiscard]] State regrid(size_t cells, double x0, double dx,
                               taho_regridding regridding = TAHO_REGRIDDING_SMOOTH) const {
        State copy(lambdas_);
        copy.create(taho_state_regrid, *this, cells, x0, dx, regridding);
        return copy;
    }

    /** A copy of its model, which shares the lambdas. */
    [[nodiscard]] Model model() const {
        return Model(taho_state_copy_model, *this).sharing(lambdas_[3]);
    }
    /** Δx. */
    [[nodiscard]] double dx() const {
        double dx = 0;
        call(taho_state_get_grid, *this, nullptr, nullptr, &dx);
        return dx;
    }
    /** The number of cells. */
    [[nodiscard]] size_t cells() const {
        size_t cells = 0;
        call(taho_state_get_grid, *this, &cells, nullptr, nullptr);
        return cells;
    }
    /** The time. */
    [[nodiscard]] double time() const {
        return detail::get<double>(taho_state_get_time, *this);
    }
    /** The cell centres. */
    [[nodiscard]] Values x() const {
        return get(taho_state_get_x, 1);
    }
    /** u, shape `[k][cells]`. */
    [[nodiscard]] Values u() const {
        return get(taho_state_get_u, rows().u);
    }
    /** The f_i, shape `[m][k][cells]`. */
    [[nodiscard]] Values f() const {
        return get(taho_state_get_f, rows().f);
    }
    /** v = Σ λ_i f_i, shape `[k][cells]`. */
    [[nodiscard]] Values flux() const {
        return get(taho_state_get_flux, rows().u);
    }
    /** Each cell's r, shape `[k][cells]`. */
    [[nodiscard]] Values rate() const {
        return get(taho_state_get_rate, rows().u);
    }
    /** Each cell's σ, shape `[k][cells]`. */
    [[nodiscard]] Values absorption() const {
        return get(taho_state_get_absorption, rows().u);
    }
    /** Each cell's q_i, shape `[m][k][cells]`. */
    [[nodiscard]] Values fixed_source() const {
        return get(taho_state_get_fixed_source, rows().f);
    }
    /** The mass that sources have added, less what was absorbed, shape `[k]`. */
    [[nodiscard]] Values added() const {
        return detail::get_array(rows().u, taho_state_get_added, *this);
    }
    /** u at any points, shape `[k][points]`. */
    [[nodiscard]] Values sample(const Values &x) const {
        return detail::evaluate(x, 1, rows().u, taho_state_sample_u, *this);
    }
    /** The f_i at any points, shape `[m][k][points]`. */
    [[nodiscard]] Values sample_f(const Values &x) const {
        return detail::evaluate(x, 1, rows().f, taho_state_sample_f, *this);
    }
    /** The flux at any points, shape `[k][points]`. */
    [[nodiscard]] Values sample_flux(const Values &x) const {
        return detail::evaluate(x, 1, rows().u, taho_state_sample_flux, *this);
    }
    /** Where a solver's result jumps or kinks. */
    [[nodiscard]] Values breaks() const {
        size_t count = 0;
        call(taho_state_get_breaks, *this, 0, nullptr, &count);
        Values x(count);
        call(taho_state_get_breaks, *this, x.size(), x.data(), &count);
        return x;
    }
    /** The range of x where the latest run failed: see taho_state_get_failure(). */
    [[nodiscard]] std::array<double, 2> failure() const {
        double x_min = 0;
        double x_max = 0;
        call(taho_state_get_failure, *this, &x_min, &x_max);
        return {x_min, x_max};
    }

    /** Sets the time, and changes no value. */
    void set_time(double t) {
        call(taho_state_set_time, *this, t);
    }
    /** Puts every cell at equilibrium. */
    void set_u(const Values &u) {
        call(taho_state_set_u, *this, u.data(), u.size());
    }
    /** Sets the f_i, as new initial data. */
    void set_f(const Values &f) {
        call(taho_state_set_f, *this, f.data(), f.size());
    }
    /** Changes the f_i between steps, and keeps KINETIC2's second order. */
    void update_f(const Values &f) {
        call(taho_state_update_f, *this, f.data(), f.size());
    }
    /** Sets the flux, and keeps u. */
    void set_flux(const Values &v) {
        call(taho_state_set_flux, *this, v.data(), v.size());
    }
    /** Sets u from a function of x. */
    void init_u(Function profile, taho_sampling sampling = TAHO_SAMPLING_AVERAGES) {
        call(taho_state_init_u, *this, profile.callback(rows().u), &profile, sampling);
    }
    /** Sets the f_i from a function of x. */
    void init_f(Function profile, taho_sampling sampling = TAHO_SAMPLING_AVERAGES) {
        call(taho_state_init_f, *this, profile.callback(rows().f), &profile, sampling);
    }

    /** Puts the rest state beyond one end. */
    void set_rest(taho_side side) {
        call(taho_state_set_boundary_rest, *this, side);
    }
    /** Puts the equilibrium of u beyond one end. */
    void set_fixed(taho_side side, const Values &u) {
        call(taho_state_set_boundary_fixed, *this, side, u.data(), u.size());
    }
    /** Lets waves leave through one end. */
    void set_outflow(taho_side side) {
        call(taho_state_set_boundary_outflow, *this, side);
    }
    /** Reflects at one end. `parity` has −1 for each component that changes sign. */
    void set_wall(taho_side side, const Values &parity = {}) {
        call(taho_state_set_boundary_wall, *this, side,
             detail::sized_or_null("parity", parity, rows().u));
    }
    /** Joins the two ends. */
    void set_periodic() {
        call(taho_state_set_boundary_periodic, *this);
    }
    /** Feeds one end with constant f_i, shape `[m][k]`; none for a vacuum. */
    void set_inflow_constant(taho_side side, const Values &f = {}) {
        call(taho_state_set_boundary_inflow_constant, *this, side, f.empty() ? nullptr : f.data(),
             f.size());
    }
    /** Feeds one end from a table, shape `[m][k][times.size()]`, which is integrated exactly. */
    void set_inflow_table(taho_side side, const Values &times, const Values &f,
                          taho_interpolation interpolation = TAHO_INTERPOLATION_STEPS) {
        call(taho_state_set_boundary_inflow_table, *this, side, times.size(), times.data(),
             detail::sized("f", f, rows().f * times.size()), interpolation);
    }
    /** Feeds one end with f_i(t). */
    void set_inflow(taho_side side, Function inflow) {
        const auto kept = std::make_shared<Function>(std::move(inflow));
        call(taho_state_set_boundary_inflow, *this, side, kept->callback(rows().f), kept.get());
        lambdas_.at(side) = kept;
    }
    /** Has `ghost(t, edge, outside)` fill the cell beyond one end. */
    template <class F> void set_ghost(taho_side side, F ghost) {
        const auto kept = std::make_shared<F>(std::move(ghost));
        call(taho_state_set_boundary_ghost, *this, side, detail::invoke<F>, kept.get());
        lambdas_.at(side) = kept;
    }
    /** The kind of boundary at one end. */
    [[nodiscard]] taho_boundary boundary(taho_side side) const {
        return detail::get<taho_boundary>(taho_state_get_boundary, *this, side);
    }
    /** The u beyond an end that is fixed or at rest. */
    [[nodiscard]] Values beyond(taho_side side) const {
        return detail::get_array(rows().u, taho_state_get_boundary_fixed, *this, side);
    }
    /** The parities of a wall. */
    [[nodiscard]] Values parity(taho_side side) const {
        return detail::get_array(rows().u, taho_state_get_boundary_wall, *this, side);
    }
    /** The mass that has come in through one end, shape `[k]`. */
    [[nodiscard]] Values crossed(taho_side side) const {
        return detail::get_array(rows().u, taho_state_get_crossed, *this, side);
    }

    /** Records the flux out through one end, over each step or spans of `interval`. */
    void start_history(taho_side side, double interval = 0) {
        call(taho_state_start_history, *this, side, interval);
    }
    /** Stops recording there, and forgets the record. */
    void clear_history(taho_side side) {
        call(taho_state_clear_history, *this, side);
    }
    /** What has been recorded there. */
    [[nodiscard]] History history(taho_side side) const {
        const auto spans = detail::get<size_t>(taho_state_get_history_length, *this, side);
        History found{Values(spans), Values(spans), Values(rows().u * spans)};
        call(taho_state_get_history, *this, side, spans, found.times.data(), found.lengths.data(),
             found.flux.data());
        return found;
    }
    /** The recorded flux at any times, shape `[k][points]`. */
    [[nodiscard]] Values sample_history(taho_side side, const Values &t) const {
        return detail::evaluate(t, 1, rows().u, taho_state_sample_history, *this, side);
    }

    /** Has runs report to `progress(t, t_end)`, which throws to stop one. */
    template <class F> void set_progress(F progress, uint64_t interval = 0) {
        const auto kept = std::make_shared<F>(std::move(progress));
        call(taho_state_set_progress, *this, detail::invoke<F>, kept.get(), interval);
        lambdas_[2] = kept;
    }
    /** Lets runs use threads. Lambdas may then be called from several at once. */
    void set_threads(size_t threads) {
        call(taho_state_set_threads, *this, threads);
        call(taho_state_set_parallel_for, *this, detail::parallel_for, nullptr);
    }
    /** What set_threads() was given. */
    [[nodiscard]] size_t threads() const {
        return detail::get<size_t>(taho_state_get_threads, *this);
    }
    /** Overrides the temporal blocking; 0 lets the library choose. */
    void set_tiling(size_t cells, size_t steps) {
        call(taho_state_set_tiling, *this, cells, steps);
    }
    /** The cells and the steps that set_tiling() was given. */
    [[nodiscard]] std::array<size_t, 2> tiling() const {
        size_t cells = 0;
        size_t steps = 0;
        call(taho_state_get_tiling, *this, &cells, &steps);
        return {cells, steps};
    }

  private:
    friend class Solver;
    using Owners = std::array<detail::Owner, 4>; /* left, right, progress, model */
    explicit State(Owners lambdas) : lambdas_(std::move(lambdas)) {}
    [[nodiscard]] detail::Rows rows() const {
        return detail::rows_of(taho_state_get_shape, *this);
    }
    Values get(taho_status (*function)(const taho_state *, double *, size_t), size_t rows) const {
        return detail::get_array(rows * cells(), function, *this);
    }
    Owners lambdas_;
};

} // namespace taho

#endif
