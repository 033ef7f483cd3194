/** @file
 * C++: schemes, and stepping the host's own arrays. Include taho.hpp.
 */
#ifndef TAHO_SCHEME_HPP
#define TAHO_SCHEME_HPP

#include <taho/model.hpp>

namespace taho {

/** A method's coefficients: see scheme.h and arrays.h. */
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
    /** See taho_scheme_create_custom(). An empty array stands for NULL. */
    static Scheme custom(const Model &model, double dx, double dt, const Values &q, const Values &c,
                         const Values &beta, const Values &mu = {}, const Values &epsilon = {}) {
        using detail::sized_or_null;
        const size_t k = model.k();
        const size_t rows = model.m() * k;
        return {model,
                taho_scheme_create_custom,
                model,
                dx,
                dt,
                sized_or_null("q", q, rows),
                sized_or_null("c", c, k * k),
                detail::sized("beta", beta, 3 * rows * k),
                sized_or_null("mu", mu, 3 * rows * k),
                sized_or_null("epsilon", epsilon, 3 * rows * k)};
    }
    /** See taho_scheme_create_callback(). An empty array stands for NULL. */
    static Scheme from_source(const Model &model, double dx, double dt, const Values &q,
                              const Values &c, const Values &beta, Function b) {
        const size_t k = model.k();
        const size_t rows = model.m() * k;
        const auto kept = std::make_shared<Function>(std::move(b));
        Scheme scheme(model, taho_scheme_create_callback, model, dx, dt,
                      detail::sized_or_null("q", q, rows), detail::sized_or_null("c", c, k * k),
                      detail::sized("beta", beta, 3 * rows * k), kept->callback(3 * rows),
                      kept.get());
        scheme.source_ = kept;
        return scheme;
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
    /** Δx. */
    [[nodiscard]] double dx() const {
        double dx = 0;
        call(taho_scheme_get_steps, *this, &dx, nullptr);
        return dx;
    }
    /** The method that it was made with. */
    [[nodiscard]] taho_method method() const {
        return detail::get<taho_method>(taho_scheme_get_method, *this);
    }
    /** The viscosities, shape `[m][k]`. */
    [[nodiscard]] Values q() const {
        return detail::get_array(rows().f, taho_scheme_get_q, *this);
    }
    /** The β_{i,l}, shape `[m][3][k][k]`. */
    [[nodiscard]] Values beta() const {
        return detail::get_array(3 * rows().f * rows().u, taho_scheme_get_beta, *this);
    }
    /** B_{i,l}(u), from `[k][points]` to `[m][3][k][points]`. */
    [[nodiscard]] Values b(const Values &u) const {
        return detail::evaluate(u, rows().u, 3 * rows().f, taho_scheme_b, *this);
    }
    /** The instruction set that it runs on. */
    [[nodiscard]] taho_isa isa() const {
        return detail::get<taho_isa>(taho_scheme_get_isa, *this);
    }
    /** Chooses that. */
    void set_isa(taho_isa isa) {
        call(taho_scheme_set_isa, *this, isa);
    }

    /** One step on the host's arrays: see taho_step_arrays(). */
    void step(size_t cells, const double *f, double *f_new, size_t row_stride,
              size_t cell_stride = 1, double *crossed = nullptr) const {
        call(taho_step_arrays, *this, cells, f, f_new, row_stride, cell_stride, crossed);
    }
    /** The ghost cells that advance() needs at each end. */
    [[nodiscard]] size_t ghost_cells(size_t steps = 1) const {
        return detail::get<size_t>(taho_scheme_count_ghost_cells, *this, steps);
    }
    /** Many steps on the host's arrays: see taho_advance_arrays(). */
    void advance(size_t steps, size_t cells, size_t ghosts, const double *f, double *f_new,
                 size_t row_stride, size_t cell_stride = 1, double x0 = 0, double t = 0,
                 double *crossed = nullptr) const {
        call(taho_advance_arrays, *this, steps, cells, ghosts, f, f_new, row_stride, cell_stride,
             x0, t, crossed);
    }

  private:
    [[nodiscard]] detail::Rows rows() const {
        return detail::rows_of(taho_scheme_get_shape, *this);
    }
    detail::Owner lambdas_, source_;
};

/** The largest stable Δt of a method. */
inline double largest_step(const Model &model, taho_method method, double dx) {
    return detail::get<double>(taho_method_largest_step, model, method, dx);
}

} // namespace taho

#endif
