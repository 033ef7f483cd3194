/** @file
 * C++: the analysis of models, schemes and solutions. Include taho.hpp.
 */
#ifndef TAHO_ANALYSIS_HPP
#define TAHO_ANALYSIS_HPP

#include <taho/scheme.hpp>
#include <taho/state.hpp>

#include <optional>

/** See analysis.h, which gives the shapes. An empty `symmetriser` is I, and an empty `u` the rest
 * state. */
namespace taho::analysis {

/** The matrices of the conservative–dissipative form. */
struct DissipativeForm {
    Values d;         /**< D. */
    Values d_inverse; /**< D⁻¹. */
    Values h;         /**< H = DᵀD. */
    Values a;         /**< D Λ D⁻¹. */
};

/** Where a condition fails most. */
struct Violation {
    size_t velocity;             /**< Its i. */
    Values u;                    /**< Its u. */
    taho_monotonicity condition; /**< For monotonicity, which condition. */
    int offset;                  /**< For monotonicity, its l. */
};

/** The steps that are monotone. */
struct MonotoneSteps {
    double dt_min; /**< The least, or 0. */
    double dt_max; /**< The largest, or 0 if there is none. */
};

/** Those that the paper's propositions prove to be. */
struct MonotoneBounds : MonotoneSteps {
    double dx_max; /**< The largest Δx that they allow. */
};

/** The von Neumann verdict. */
struct VonNeumann {
    bool stable;   /**< Whether no wave grows. */
    double radius; /**< The largest |eigenvalue|. */
    double theta;  /**< The θ that has it. */
};

/** The equation w_t + drift w_x = diffusion w_xx of long waves. */
struct LongWave {
    Values drift;     /**< Shape `[k][k]`. */
    Values diffusion; /**< Shape `[k][k]`. */
    Values excess;    /**< The paper's 𝒟; 0 for a model. */
};

/** The moments in x of u − u*, each of shape `[k]`. */
struct Moments {
    Values mass;     /**< The zeroth. */
    Values centre;   /**< The first, over the mass. */
    Values variance; /**< The second about the centre, over the mass. */
};

/** @cond */
namespace inner {

using detail::sized;
using detail::sized_or_null;

inline size_t components(const State &state, taho_quantity quantity) {
    const detail::Rows rows = detail::rows_of(taho_state_get_shape, state);
    if (quantity == TAHO_QUANTITY_Z)
        return rows.f - rows.u;
    return quantity == TAHO_QUANTITY_F ? rows.f : rows.u;
}

inline size_t k(const Scheme &scheme) {
    return detail::rows_of(taho_scheme_get_shape, scheme).u;
}

inline const double *matrix(const Values &symmetriser, size_t k) {
    return sized_or_null("symmetriser", symmetriser, k * k);
}

} // namespace inner
/** @endcond */

/** See taho_model_dissipative_form(). */
inline DissipativeForm dissipative_form(const Model &model, const Values &symmetriser = {}) {
    const Values zeros(model.m() * model.k() * model.m() * model.k());
    DissipativeForm form{zeros, zeros, zeros, zeros};
    call(taho_model_dissipative_form, model, inner::matrix(symmetriser, model.k()), form.d.data(),
         form.d_inverse.data(), form.h.data(), form.a.data(), zeros.size());
    return form;
}

/** From f to u and Z̃. */
inline std::pair<Values, Values> f_to_z(const Model &model, const Values &f,
                                        const Values &symmetriser = {}) {
    const size_t points = detail::points_of("f", f, model.m() * model.k());
    Values u(model.k() * points);
    Values z(f.size() - u.size());
    if (points)
        call(taho_model_f_to_z, model, inner::matrix(symmetriser, model.k()), points, f.data(),
             u.data(), z.data());
    return {std::move(u), std::move(z)};
}

/** From u and Z̃ to f. */
inline Values z_to_f(const Model &model, const Values &u, const Values &z,
                     const Values &symmetriser = {}) {
    const size_t points = detail::points_of("u", u, model.k());
    Values f(model.m() * u.size());
    if (points)
        call(taho_model_z_to_f, model, inner::matrix(symmetriser, model.k()), points, u.data(),
             inner::sized("z", z, f.size() - u.size()), f.data());
    return f;
}

/** A state's Z̃. */
inline Values dissipative_variables(const State &state, const Values &symmetriser = {}) {
    return detail::get_array(inner::components(state, TAHO_QUANTITY_Z) * state.cells(),
                             taho_state_get_z, state,
                             inner::matrix(symmetriser, inner::components(state, TAHO_QUANTITY_U)));
}

/** Nothing if condition ED holds over the range: see taho_model_condition_ed(). */
inline std::optional<Violation> ed_violation(const Model &model, const Values &u_min,
                                             const Values &u_max, Function hessian = {}) {
    const size_t k = model.k();
    Violation found{0, Values(k), TAHO_MONOTONICITY_HOLDS, 0};
    int holds = 0;
    call(taho_model_condition_ed, model, hessian.callback(k * k), &hessian,
         inner::sized("u_min", u_min, k), inner::sized("u_max", u_max, k), &holds, &found.velocity,
         found.u.data());
    return holds ? std::nullopt : std::optional(found);
}

/** Nothing if the scheme is monotone over the range: see taho_scheme_monotonicity(). */
inline std::optional<Violation> monotonicity_violation(const Scheme &scheme, const Values &u_min,
                                                       const Values &u_max) {
    const size_t k = inner::k(scheme);
    Violation found{0, Values(k), TAHO_MONOTONICITY_HOLDS, 0};
    call(taho_scheme_monotonicity, scheme, inner::sized("u_min", u_min, k),
         inner::sized("u_max", u_max, k), &found.condition, &found.velocity, &found.offset,
         found.u.data());
    return found.condition == TAHO_MONOTONICITY_HOLDS ? std::nullopt : std::optional(found);
}

/** See taho_scheme_monotone_steps(). */
inline MonotoneSteps monotone_steps(const Scheme &scheme, const Values &u_min,
                                    const Values &u_max) {
    const size_t k = inner::k(scheme);
    MonotoneSteps steps{};
    call(taho_scheme_monotone_steps, scheme, inner::sized("u_min", u_min, k),
         inner::sized("u_max", u_max, k), &steps.dt_min, &steps.dt_max);
    return steps;
}

/** See taho_model_monotone_bounds(). */
inline MonotoneBounds monotone_bounds(const Model &model, double dx, const Values &u_min,
                                      const Values &u_max) {
    MonotoneBounds bounds{};
    call(taho_model_monotone_bounds, model, dx, inner::sized("u_min", u_min, model.k()),
         inner::sized("u_max", u_max, model.k()), &bounds.dx_max, &bounds.dt_min, &bounds.dt_max);
    return bounds;
}

/** The real and imaginary parts of the amplification matrix. */
inline std::pair<Values, Values> amplification(const Scheme &scheme, double theta,
                                               const Values &u = {}) {
    const detail::Rows rows = detail::rows_of(taho_scheme_get_shape, scheme);
    std::pair parts(Values(rows.f * rows.f), Values(rows.f * rows.f));
    call(taho_scheme_amplification, scheme, inner::sized_or_null("u", u, rows.u), theta,
         parts.first.data(), parts.second.data(), parts.first.size());
    return parts;
}

/** See taho_scheme_von_neumann(). */
inline VonNeumann von_neumann(const Scheme &scheme, const Values &u = {}) {
    VonNeumann verdict{};
    int stable = 0;
    call(taho_scheme_von_neumann, scheme, inner::sized_or_null("u", u, inner::k(scheme)), &stable,
         &verdict.radius, &verdict.theta);
    verdict.stable = stable != 0;
    return verdict;
}

/** The model's own long waves: see taho_model_chapman_enskog(). */
inline LongWave chapman_enskog(const Model &model, const Values &u = {}) {
    const Values zeros(model.k() * model.k());
    LongWave wave{zeros, zeros, zeros};
    call(taho_model_chapman_enskog, model, inner::sized_or_null("u", u, model.k()),
         wave.drift.data(), wave.diffusion.data(), zeros.size());
    return wave;
}

/** The scheme's: see taho_scheme_long_wave(). */
inline LongWave long_wave(const Scheme &scheme, const Values &u = {}) {
    const size_t k = inner::k(scheme);
    LongWave wave{Values(k * k), Values(k * k), Values(k * k)};
    call(taho_scheme_long_wave, scheme, inner::sized_or_null("u", u, k), wave.drift.data(),
         wave.diffusion.data(), wave.excess.data(), k * k);
    return wave;
}

/** See taho_state_moments(). */
inline Moments moments(const State &state) {
    const size_t k = inner::components(state, TAHO_QUANTITY_U);
    Moments found{Values(k), Values(k), Values(k)};
    call(taho_state_moments, state, found.mass.data(), found.centre.data(), found.variance.data(),
         k);
    return found;
}

/** The norm of each component of a quantity, less its value at rest. */
inline Values norm(const State &state, taho_quantity quantity = TAHO_QUANTITY_U,
                   taho_norm kind = TAHO_NORM_MAX) {
    return detail::get_array(inner::components(state, quantity), taho_state_norm, state, quantity,
                             kind);
}

/** The norm of each component of a difference, on the first state's grid. */
inline Values distance(const State &state, const State &other,
                       taho_quantity quantity = TAHO_QUANTITY_U, taho_norm kind = TAHO_NORM_MAX) {
    return detail::get_array(inner::components(state, quantity), taho_state_distance, state, other,
                             quantity, kind);
}

/** The C and γ of the least-squares fit of C t^(−γ). */
inline std::pair<double, double> fit_decay(const Values &t, const Values &values) {
    std::pair<double, double> fit;
    call(taho_fit_decay, t.size(), t.data(), inner::sized("values", values, t.size()), &fit.first,
         &fit.second);
    return fit;
}

} // namespace taho::analysis

#endif
