/** @file
 * C++: models and their media. Include taho.hpp.
 */
#ifndef TAHO_MODEL_HPP
#define TAHO_MODEL_HPP

#include <taho/function.hpp>

namespace taho {

/** The physics: see model.h and medium.h. The length of `rest` is k. */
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
            .keeping(both);
    }
    /** Any Maxwellians. */
    static Model from_maxwellian(const Values &velocities, Function maxwellian,
                                 const Values &rest = {0}, Function jacobian = {}) {
        const size_t k = rest.size();
        const size_t m = velocities.size();
        const auto both = std::make_shared<Pair>(Pair{std::move(maxwellian), std::move(jacobian)});
        return Model(taho_model_create_callback, k, m, velocities.data(), part<0>(*both, m * k),
                     part<1>(*both, m * k * k), both.get(), rest.data())
            .keeping(both);
    }
    /** Jin–Xin with a flux that depends on x. It is checked at the place `x`. */
    static Model from_varying_flux(double lambda, Varying flux, const Values &rest = {0},
                                   double x = 0) {
        const auto kept = std::make_shared<Varying>(std::move(flux));
        return Model(taho_model_create_jin_xin_varying, rest.size(), lambda,
                     kept->callback(rest.size()), kept.get(), rest.data(), x)
            .keeping(kept);
    }
    /** Maxwellians that depend on x. They are checked at the place `x`. */
    static Model from_varying_maxwellian(const Values &velocities, Varying maxwellian,
                                         const Values &rest = {0}, double x = 0) {
        const size_t k = rest.size();
        const size_t m = velocities.size();
        const auto kept = std::make_shared<Varying>(std::move(maxwellian));
        return Model(taho_model_create_varying, k, m, velocities.data(), kept->callback(m * k),
                     kept.get(), rest.data(), x)
            .keeping(kept);
    }
    /** The paper's model with velocities (−λ, 0, λ), for a polynomial flux. */
    static Model three_velocity(double lambda, double beta, const Values &flux, double rest = 0) {
        return Model(taho_model_create_three_velocity, lambda, beta, flux.data(), flux.size(),
                     rest);
    }
    /** k = 1, with `coefficients` of shape `[m][breaks.size() + 1][terms]`. */
    static Model polynomial(const Values &velocities, const Values &coefficients,
                            const Values &breaks = {}, double rest = 0) {
        const size_t m = velocities.size();
        const size_t pieces = breaks.size() + 1;
        const size_t terms = m ? detail::points_of("coefficients", coefficients, m * pieces) : 0;
        return Model(taho_model_create_piecewise, m, velocities.data(), pieces, breaks.data(),
                     coefficients.data(), terms, rest);
    }
    /** M_i(u) = W_i u, with `weights` of shape `[m][k][k]`. */
    static Model linear(const Values &velocities, const Values &weights, size_t k = 1) {
        const size_t m = velocities.size();
        return Model(taho_model_create_linear, k, m, velocities.data(),
                     detail::sized("weights", weights, m * k * k));
    }

    /** Sets τ. */
    void set_tau(double tau) {
        call(taho_model_set_tau, *this, tau);
    }
    /** Asks runs to give the lambdas larger batches: see taho_model_set_batch(). */
    void set_batch(size_t points) {
        call(taho_model_set_batch, *this, points);
    }
    /** Sets u*. */
    void set_rest_state(const Values &u) {
        call(taho_model_set_rest_state, *this, u.data(), u.size());
    }
    /** Sets the rate r(x), in place of 1/τ. An empty Function removes it. */
    void set_rate(Function rate) {
        set_profile(RATE, taho_model_set_rate, std::move(rate), k());
    }
    /** The same everywhere, shape `[k]`. */
    void set_rate(const Values &rate) {
        call(taho_model_set_rate_constant, *this, rate.empty() ? nullptr : rate.data(),
             rate.size());
        keep(RATE, nullptr);
    }
    /** The same for every component too. */
    void set_rate(double rate) {
        set_rate(Values(k(), rate));
    }
    /** Sets the absorption σ(x). An empty Function removes it. */
    void set_absorption(Function sigma) {
        set_profile(ABSORPTION, taho_model_set_absorption, std::move(sigma), k());
    }
    /** The same everywhere, shape `[k]`. */
    void set_absorption(const Values &sigma) {
        call(taho_model_set_absorption_constant, *this, sigma.empty() ? nullptr : sigma.data(),
             sigma.size());
        keep(ABSORPTION, nullptr);
    }
    /** The same for every component too. */
    void set_absorption(double sigma) {
        set_absorption(Values(k(), sigma));
    }
    /** Sets the source q_i(x). An empty Function removes it. */
    void set_fixed_source(Function q) {
        set_profile(FIXED_SOURCE, taho_model_set_fixed_source, std::move(q), m() * k());
    }
    /** The same everywhere, shape `[m][k]`. */
    void set_fixed_source(const Values &q) {
        call(taho_model_set_fixed_source_constant, *this, q.empty() ? nullptr : q.data(), q.size());
        keep(FIXED_SOURCE, nullptr);
    }
    /** Has `source(t, points, x, f, r)` fill R, as ::taho_source_fn does. A stiff one is taken
     * implicitly. */
    template <class F> void set_source(F source, bool stiff = false) {
        const auto kept = std::make_shared<F>(std::move(source));
        const auto owners = with(SOURCE, kept);
        call(taho_model_set_source, *this, detail::invoke<F>, kept.get());
        lambdas_ = owners;
        call(taho_model_set_source_stiff, *this, stiff);
    }
    /** Sets the D_i, shape `[m][k]`. Zeros remove them. */
    void set_diffusion(const Values &d) {
        call(taho_model_set_diffusion, *this, d.empty() ? nullptr : d.data(), d.size());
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
    /** τ. */
    [[nodiscard]] double tau() const {
        return detail::get<double>(taho_model_get_tau, *this);
    }
    /** u*, shape `[k]`. */
    [[nodiscard]] Values rest_state() const {
        return detail::get_array(k(), taho_model_get_rest_state, *this);
    }
    /** The λ_i. */
    [[nodiscard]] Values velocities() const {
        return detail::get_array(m(), taho_model_get_velocities, *this);
    }
    /** The D_i, shape `[m][k]`. */
    [[nodiscard]] Values diffusion() const {
        return detail::get_array(m() * k(), taho_model_get_diffusion, *this);
    }
    /** Whether it has a term. */
    [[nodiscard]] bool has(taho_term term) const {
        return (detail::get<int>(taho_model_get_terms, *this) & term) != 0;
    }
    /** M_i(u), from `[k][points]` to `[m][k][points]`. */
    [[nodiscard]] Values maxwellian(const Values &u) const {
        return detail::evaluate(u, k(), m() * k(), taho_model_maxwellian, *this);
    }
    /** M_i(u, x), with an x for each point. */
    [[nodiscard]] Values maxwellian(const Values &u, const Values &x) const {
        return evaluate_at(taho_model_maxwellian_at, u, x, m() * k());
    }
    /** M_i'(u), from `[k][points]` to `[m][k][k][points]`. */
    [[nodiscard]] Values jacobian(const Values &u) const {
        return detail::evaluate(u, k(), m() * k() * k(), taho_model_jacobian, *this);
    }
    /** F(u), of shape `[k][points]` as u is. */
    [[nodiscard]] Values flux(const Values &u) const {
        return detail::evaluate(u, k(), k(), taho_model_flux, *this);
    }
    /** F(u, x), with an x for each point. */
    [[nodiscard]] Values flux(const Values &u, const Values &x) const {
        return evaluate_at(taho_model_flux_at, u, x, k());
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
    friend class Solver;
    friend class State;
    Model sharing(detail::Owner lambdas) && {
        lambdas_ = std::move(lambdas);
        return std::move(*this);
    }
    /* Handles made earlier still call the old lambdas, so the list is replaced, never changed. */
    enum Slot { MAXWELLIANS, RATE, ABSORPTION, FIXED_SOURCE, SOURCE, SLOTS };
    using Owners = std::array<detail::Owner, SLOTS>;
    [[nodiscard]] detail::Owner with(Slot slot, detail::Owner lambda) const {
        Owners owners = lambdas_ ? *static_cast<const Owners *>(lambdas_.get()) : Owners();
        owners.at(slot) = std::move(lambda);
        return std::make_shared<Owners>(std::move(owners));
    }
    void keep(Slot slot, detail::Owner lambda) {
        lambdas_ = with(slot, std::move(lambda));
    }
    Model keeping(detail::Owner maxwellians) && {
        keep(MAXWELLIANS, std::move(maxwellians));
        return std::move(*this);
    }
    void set_profile(Slot slot, taho_status (*setter)(taho_model *, taho_profile_fn, void *),
                     Function profile, size_t rows) {
        const auto kept = std::make_shared<Function>(std::move(profile));
        const auto owners = with(slot, kept);
        call(setter, *this, kept->callback(rows), kept.get());
        lambdas_ = owners;
    }
    template <class F>
    [[nodiscard]] Values evaluate_at(F function, const Values &u, const Values &x,
                                     size_t rows) const {
        detail::check_size("u", u, k() * x.size());
        Values out(rows * x.size());
        if (!x.empty())
            call(function, *this, x.size(), x.data(), u.data(), out.data());
        return out;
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

} // namespace taho

#endif
