/** @file
 * C++: the coefficient builders, for a solver that does its own stepping. Include taho.hpp.
 */
#ifndef TAHO_COEFFICIENTS_HPP
#define TAHO_COEFFICIENTS_HPP

#include <taho/model.hpp>

namespace taho {

/** The coefficients of the paper's Theorem 3.1: see coefficients.h, which gives the shapes. */
class Coefficients {
  public:
    /** For ρ = Δt/Δx, and viscosities of shape `[m][k]`. With none, q_i = |λ_i|. */
    Coefficients(const Model &model, double rho, Values q = {})
        : model_(model.clone()), k_(model.k()), rows_(model.m() * k_), rho_(rho), q_(std::move(q)) {
    }
    /** W_i = M_i'(u*). */
    [[nodiscard]] Values w() const {
        return detail::get_array(rows_ * k_, taho_coefficient_w, model_);
    }
    /** A = Σ λ_i W_i. */
    [[nodiscard]] Values a() const {
        return detail::get_array(k_ * k_, taho_coefficient_a, model_);
    }
    /** P = Σ λ_i² W_i. */
    [[nodiscard]] Values p() const {
        return detail::get_array(k_ * k_, taho_coefficient_p, model_);
    }
    /** The g_i. */
    [[nodiscard]] Values g() const {
        return detail::get_array(rows_ * k_, taho_coefficient_g, model_, rho_, q());
    }
    /** C. */
    [[nodiscard]] Values c() const {
        return detail::get_array(k_ * k_, taho_coefficient_c, model_, rho_);
    }
    /** Γ_i(u). */
    [[nodiscard]] Values gamma(const Values &u) const {
        return detail::evaluate(u, k_, rows_, taho_coefficient_gamma, model_, rho_, q());
    }
    /** Γ_i'(u). */
    [[nodiscard]] Values gamma_jacobian(const Values &u) const {
        return detail::evaluate(u, k_, rows_ * k_, taho_coefficient_gamma_jacobian, model_, rho_,
                                q());
    }
    /** 𝒞_i(u). */
    [[nodiscard]] Values c_function(const Values &u) const {
        return detail::evaluate(u, k_, rows_, taho_coefficient_c_function, model_, rho_);
    }

  private:
    [[nodiscard]] const double *q() const {
        return detail::sized_or_null("q", q_, rows_);
    }
    Model model_;
    size_t k_, rows_;
    double rho_;
    Values q_;
};

} // namespace taho

#endif
