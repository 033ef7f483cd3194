/** @file
 * libtaho for C++17: handles that own, exceptions, and lambdas as callbacks.
 *
 * The classes cover the common work. taho::call() gives every other C function the same manners:
 *
 *     taho::call(taho_state_set_boundary_wall, state, TAHO_SIDE_LEFT, nullptr);
 *
 * Shapes and thread safety are those of the C functions. A handle shares the ownership of every
 * lambda that it may call, so handles can go in any order. What a lambda throws, on any thread,
 * never enters C: the call fails, leaves its handles whole, and throws it again.
 */
#ifndef TAHO_TAHO_HPP
#define TAHO_TAHO_HPP

#include <taho/taho.h>

#include <array>
#include <atomic>
#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <thread>
#include <type_traits>
#include <utility>
#include <vector>

/** The C++ interface. */
namespace taho {

/** A failed call. what() names the cause. */
class TAHO_API Error : public std::runtime_error {
  public:
    /** From a status and its message. */
    Error(taho_status status, const std::string &cause) : runtime_error(cause), status_(status) {}
    /** Never ::TAHO_OK. */
    [[nodiscard]] taho_status status() const noexcept {
        return status_;
    }

  private:
    taho_status status_;
};

/** @cond */
namespace detail {

/* One call into C, with the first exception of its callbacks. */
struct Crossing {
    std::atomic<bool> failed{false};
    std::exception_ptr exception;
};

TAHO_API inline thread_local Crossing *current = nullptr;

template <class Body> auto within(Crossing *crossing, Body body) noexcept {
    Crossing *outer = std::exchange(current, crossing);
    const auto result = body();
    current = outer;
    return result;
}

/* The library may try again after a failure, so after an exception every callback fails. */
template <class Body> int guard(Body body) noexcept {
    Crossing *crossing = current;
    if (crossing && crossing->failed)
        return 1;
    try {
        body();
        return 0;
    } catch (...) {
        if (crossing && !crossing->failed.exchange(true))
            crossing->exception = std::current_exception();
        return 1;
    }
}

template <class Callable, class... Arguments> int invoke(void *context, Arguments... arguments) {
    return guard([&] { (*static_cast<Callable *>(context))(arguments...); });
}

/* Threads that know the caller's crossing. The caller runs the tasks that get no thread. */
inline int parallel_for(void * /*context*/, size_t count, taho_task_fn task, void *work) {
    const auto run = [task, work, crossing = current](size_t index) {
        return within(crossing, [&] { return task(work, index), 0; });
    };
    std::vector<std::thread> team;
    try {
        while (team.size() + 1 < count)
            team.emplace_back(run, team.size());
    } catch (const std::exception &) {
    }
    for (size_t index = team.size(); index < count; index++)
        run(index);
    for (std::thread &thread : team)
        thread.join();
    return 0;
}

template <class T> struct Given { using Type = T; };
using Owner = std::shared_ptr<void>;

} // namespace detail
/** @endcond */

/** Calls any function of the C interface that returns a status. Throws what a lambda threw, or
 * else an Error if the call failed. */
template <class... Parameters>
void call(taho_status (*function)(Parameters...),
          typename detail::Given<Parameters>::Type... arguments) {
    detail::Crossing crossing;
    const taho_status status = detail::within(&crossing, [&] { return function(arguments...); });
    if (crossing.exception)
        std::rethrow_exception(crossing.exception);
    if (status != TAHO_OK)
        throw Error(status, taho_last_error());
}

/** An array, flat in C order. */
using Values = std::vector<double>;

/** A function of u, x or t: `void(size_t points, const double *in, double *out)` on a batch, as in
 * C, or `double(double)` where each point has one value. */
class Function {
  public:
    /** No function. */
    Function() = default;
    /** From a lambda of either kind. */
    template <class F, class = std::enable_if_t<
                           !std::is_same_v<F, Function> &&
                           (std::is_invocable_v<F &, size_t, const double *, double *> ||
                            std::is_invocable_r_v<double, F &, double>)>>
    Function(F f) : scalar_(!std::is_invocable_v<F &, size_t, const double *, double *>) {
        batch_ = [f = std::move(f)](size_t points, const double *in, double *out) mutable {
            if constexpr (std::is_invocable_v<F &, size_t, const double *, double *>)
                f(points, in, out);
            else
                for (size_t j = 0; j < points; j++)
                    out[j] = f(in[j]);
        };
    }
    /** Evaluates a batch. */
    void operator()(size_t points, const double *in, double *out) const {
        batch_(points, in, out);
    }
    /** A C callback whose context is this object, for `rows` values a point; NULL if empty. */
    [[nodiscard]] taho_field_fn callback(size_t rows) const {
        if (scalar_ && rows != 1)
            throw Error(TAHO_ERROR_ARGUMENT,
                        "the lambda gives 1 value a point; it must give " + std::to_string(rows));
        return batch_ ? &detail::invoke<Function, size_t, const double *, double *> : nullptr;
    }

  private:
    std::function<void(size_t, const double *, double *)> batch_;
    bool scalar_ = false;
};

/** Owns a C handle, and converts to it. One that was moved from converts to NULL. */
template <class T, void (*destroy)(T *)> class Handle {
  public:
    /** The handle, still owned. */
    operator T *() noexcept {
        return handle_.get();
    }
    /** The handle, to read. */
    operator const T *() const noexcept {
        return handle_.get();
    }

  protected:
    /** Takes ownership of what a C constructor makes. */
    template <class... Parameters>
    void create(taho_status (*function)(T **, Parameters...),
                typename detail::Given<Parameters>::Type... arguments) {
        struct Receiver {
            Handle &self;
            T *made;
            ~Receiver() {
                self.handle_.reset(made);
            }
        } receiver{*this, nullptr};
        call(function, &receiver.made, arguments...);
    }

  private:
    std::unique_ptr<T, void (*)(T *)> handle_{nullptr, destroy};
};

/** The physics: see model.h. The length of `rest` is k. */
class Model : public Handle<taho_model, taho_model_destroy> {
  public:
    /** From any C constructor and its arguments after the first. A C callback's context is the
     * caller's to keep alive. */
    template <class... Parameters>
    explicit Model(taho_status (*function)(taho_model **, Parameters...),
                   typename detail::Given<Parameters>::Type... arguments) {
        create(function, arguments...);
    }
    /** Jin–Xin with a polynomial flux, constant first. */
    static Model jin_xin(double lambda, const Values &flux, double rest = 0) {
        return Model(taho_model_create_jin_xin_at, lambda, flux.data(), flux.size(), rest);
    }
    /** Jin–Xin with any flux. */
    static Model from_flux(double lambda, Function flux, const Values &rest = {0},
                           Function jacobian = {}) {
        const size_t k = rest.size();
        const auto both = std::make_shared<Pair>(Pair{std::move(flux), std::move(jacobian)});
        return Model(taho_model_create_jin_xin_callback, k, lambda, part<0>(*both, k),
                     part<1>(*both, k * k), both.get(), rest.data())
            .sharing(both);
    }
    /** Any Maxwellians. */
    static Model from_maxwellian(const Values &velocities, Function maxwellian,
                                 const Values &rest = {0}, Function jacobian = {}) {
        const size_t k = rest.size();
        const size_t m = velocities.size();
        const auto both = std::make_shared<Pair>(Pair{std::move(maxwellian), std::move(jacobian)});
        return Model(taho_model_create_callback, k, m, velocities.data(), part<0>(*both, m * k),
                     part<1>(*both, m * k * k), both.get(), rest.data())
            .sharing(both);
    }
    /** Sets τ. */
    void set_tau(double tau) {
        call(taho_model_set_tau, *this, tau);
    }
    /** The number of components. */
    [[nodiscard]] size_t k() const {
        size_t k = 0;
        call(taho_model_get_shape, *this, &k, nullptr);
        return k;
    }
    /** The number of velocities. */
    [[nodiscard]] size_t m() const {
        size_t m = 0;
        call(taho_model_get_shape, *this, nullptr, &m);
        return m;
    }
    /** A copy, which shares the lambdas. */
    [[nodiscard]] Model clone() const {
        return Model(taho_model_clone, *this).sharing(lambdas_);
    }
    /** Keeps the model's lambdas alive, for a handle made from it through C. */
    [[nodiscard]] std::shared_ptr<void> lambdas() const {
        return lambdas_;
    }

  private:
    friend class Scheme;
    friend class State;
    Model sharing(detail::Owner lambdas) && {
        lambdas_ = std::move(lambdas);
        return std::move(*this);
    }
    using Pair = std::array<Function, 2>; /* a function and its Jacobian share one context */
    template <size_t n> static taho_field_fn part(const Pair &both, size_t rows) {
        const taho_field_fn forward = [](void *pair, size_t points, const double *u, double *out) {
            return detail::invoke<Function>(&(*static_cast<Pair *>(pair))[n], points, u, out);
        };
        return both[n].callback(rows) ? forward : nullptr;
    }
    detail::Owner lambdas_;
};

/** A method's coefficients: see scheme.h. */
class Scheme : public Handle<taho_scheme, taho_scheme_destroy> {
  public:
    /** dt = 0 picks a safe step. */
    Scheme(const Model &model, taho_method method, double dx, double dt = 0)
        : Scheme(model, taho_scheme_create, model, method, dx, dt) {}
    /** From any C constructor and its arguments after the first, among which is `model`. */
    template <class... Parameters>
    Scheme(const Model &model, taho_status (*function)(taho_scheme **, Parameters...),
           typename detail::Given<Parameters>::Type... arguments)
        : lambdas_(model.lambdas()) {
        create(function, arguments...);
    }
    /** A copy of its model, which shares the lambdas. */
    [[nodiscard]] Model model() const {
        return Model(taho_scheme_copy_model, *this).sharing(lambdas_);
    }
    /** Δt. */
    [[nodiscard]] double dt() const {
        double dt = 0;
        call(taho_scheme_get_steps, *this, nullptr, &dt);
        return dt;
    }

  private:
    detail::Owner lambdas_;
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
    /** The time. */
    [[nodiscard]] double time() const {
        double t = 0;
        call(taho_state_get_time, *this, &t);
        return t;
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
    /** u at any points, shape `[k][points]`. */
    [[nodiscard]] Values sample(const Values &x) const {
        Values u(rows().u * x.size());
        if (!x.empty())
            call(taho_state_sample_u, *this, x.size(), x.data(), u.data());
        return u;
    }

    /** Puts every cell at equilibrium. */
    void set_u(const Values &u) {
        call(taho_state_set_u, *this, u.data(), u.size());
    }
    /** Sets the f_i. */
    void set_f(const Values &f) {
        call(taho_state_set_f, *this, f.data(), f.size());
    }
    /** Sets u from a function of x. */
    void init_u(Function profile, taho_sampling sampling = TAHO_SAMPLING_AVERAGES) {
        call(taho_state_init_u, *this, profile.callback(rows().u), &profile, sampling);
    }
    /** Sets the f_i from a function of x. */
    void init_f(Function profile, taho_sampling sampling = TAHO_SAMPLING_AVERAGES) {
        call(taho_state_init_f, *this, profile.callback(rows().f), &profile, sampling);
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

  private:
    using Owners = std::array<detail::Owner, 4>; /* left, right, progress, model */
    struct Rows {
        size_t u, f;
    };
    explicit State(Owners lambdas) : lambdas_(std::move(lambdas)) {}
    [[nodiscard]] Rows rows() const {
        size_t k = 0;
        size_t m = 0;
        call(taho_state_get_shape, *this, &k, &m);
        return {k, m * k};
    }
    Values get(taho_status (*function)(const taho_state *, double *, size_t), size_t rows) const {
        size_t cells = 0;
        call(taho_state_get_grid, *this, &cells, nullptr, nullptr);
        Values values(rows * cells);
        call(function, *this, values.data(), values.size());
        return values;
    }
    Owners lambdas_;
};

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

/** A problem on the whole line: see solve.h. */
class Solver : public Handle<taho_solver, taho_solver_destroy> {
  public:
    /** `initial` gives u, or the f_i if `gives_f`. It is at rest outside [x_min, x_max]. */
    Solver(const Model &model, Function initial, double x_min, double x_max, double tolerance,
           bool gives_f = false)
        : model_(model.clone()), initial_(std::make_unique<Function>(std::move(initial))) {
        create(gives_f ? taho_solver_create_f : taho_solver_create, model,
               initial_->callback(model.k() * (gives_f ? model.m() : 1)), initial_.get(), x_min,
               x_max, tolerance);
    }
    /** A copy of its model, which shares the lambdas. */
    [[nodiscard]] Model model() const {
        return model_.clone();
    }
    /** Solves to the next output time. After ::TAHO_ERROR_TOLERANCE, state() is the best result. */
    void advance(double t_end) {
        call(taho_solver_advance, *this, t_end);
    }
    /** A copy of the latest result. */
    [[nodiscard]] State state() const {
        return {model_, taho_solver_copy_state, *this};
    }
    /** Its time. */
    [[nodiscard]] double time() const {
        double t = 0;
        call(taho_solver_get_time, *this, &t);
        return t;
    }
    /** The estimate of its error. */
    [[nodiscard]] double estimate() const {
        double estimate = 0;
        call(taho_solver_get_estimate, *this, &estimate);
        return estimate;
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

  private:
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
