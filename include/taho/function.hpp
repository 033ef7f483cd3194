/** @file
 * C++: lambdas as the functions of u, x and t that the library calls. Include taho.hpp.
 */
#ifndef TAHO_FUNCTION_HPP
#define TAHO_FUNCTION_HPP

#include <taho/call.hpp>

namespace taho {

/** @cond */
namespace detail {

inline void check_rows(bool scalar, size_t rows) {
    if (scalar && rows != 1)
        throw Error(TAHO_ERROR_ARGUMENT,
                    "the lambda gives 1 value a point; it must give " + std::to_string(rows));
}

} // namespace detail
/** @endcond */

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
        detail::check_rows(scalar_, rows);
        return batch_ ? &detail::invoke<Function, size_t, const double *, double *> : nullptr;
    }

  private:
    std::function<void(size_t, const double *, double *)> batch_;
    bool scalar_ = false;
};

/** A function of u and x: `void(size_t points, const double *x, const double *u, double *out)` on a
 * batch, as in C, or `double(double u, double x)` where each point has one value. */
class Varying {
  public:
    /** From a lambda of either kind. */
    template <class F, class = std::enable_if_t<!std::is_same_v<F, Varying>>>
    Varying(F f) : scalar_(std::is_invocable_r_v<double, F &, double, double>) {
        if constexpr (std::is_invocable_r_v<double, F &, double, double>)
            batch_ = [f = std::move(f)](size_t points, const double *x, const double *u,
                                        double *out) mutable {
                for (size_t j = 0; j < points; j++)
                    out[j] = f(u[j], x[j]);
            };
        else
            batch_ = std::move(f);
    }
    /** Evaluates a batch. */
    void operator()(size_t points, const double *x, const double *u, double *out) const {
        batch_(points, x, u, out);
    }
    /** A C callback whose context is this object, for `rows` values a point. */
    [[nodiscard]] taho_varying_fn callback(size_t rows) const {
        detail::check_rows(scalar_, rows);
        return detail::invoke<Varying>;
    }

  private:
    std::function<void(size_t, const double *, const double *, double *)> batch_;
    bool scalar_;
};

} // namespace taho

#endif
