// The C++ wrappers of models, schemes and their analysis, against closed forms.
#include "expect.hpp"

namespace {

namespace analysis = taho::analysis;

Model traffic() {
    return Model::jin_xin(2, {0, 1, -1});
}

State hump() {
    State state = State::on(traffic(), -2, 2, 40);
    state.init_u([](double x) { return std::max(0.0, 1 - x * x); });
    return state;
}

void models_and_coefficients() {
    Model model = Model::polynomial({-2, 2}, {0, 0.25, 0.25, 0, 0.75, -0.25});
    EXPECT(close(model.flux({0.5, 2}), {0.25, -2}) && model.velocities() == Values({-2, 2}));
    EXPECT(close(model.maxwellian({1}), {0.5, 0.5}) && close(model.jacobian({1}), {0.75, 0.25}));
    const taho::Coefficients found(model, 0.25);
    EXPECT(close(found.w(), {0.25, 0.75}) && close(found.a(), {1}) && close(found.p(), {4}));
    EXPECT(close(found.c(), {-0.125}) && close(found.c_function({1}), {-0.0625, -0.0625}));
    EXPECT(close(found.g(), {3.25 / 6, -0.625}));
    EXPECT(close(found.gamma({1e-7}),
                 {1e-7 * found.gamma_jacobian({0})[0], 1e-7 * found.gamma_jacobian({0})[1]},
                 1e-13));
    model.set_rest_state({0.25});
    EXPECT(model.rest_state() == Values{0.25} && model.tau() == 1);
    EXPECT(Model::three_velocity(2.1, 0.1, {0, 1, -1}).m() == 3);
    EXPECT(status_of([] { Model::linear({-1, 1}, {1}); }) == TAHO_ERROR_ARGUMENT);
}

void custom_schemes_and_host_arrays_reproduce_a_named_one() {
    const Model model = traffic();
    Scheme roe(model, TAHO_METHOD_ROE, 0.1, 0.02);
    roe.set_isa(TAHO_ISA_BASELINE);
    EXPECT(roe.isa() == TAHO_ISA_BASELINE && roe.method() == TAHO_METHOD_ROE && roe.dx() == 0.1);
    const Scheme custom = Scheme::custom(model, 0.1, 0.02, roe.q(), {}, roe.beta());
    const Scheme sourced = Scheme::from_source(
        model, 0.1, 0.02, {}, {}, roe.beta(), [&](size_t points, const double *u, double *b) {
            const Values values = roe.b(Values(u, u + points));
            std::copy(values.begin(), values.end(), b);
        });
    const Values before = hump().f();
    Values after(before.size());
    roe.step(38, before.data(), after.data(), 40);
    Values later(before.size());
    const size_t ghosts = roe.ghost_cells(3);
    roe.advance(3, 40 - 2 * ghosts, ghosts, before.data(), later.data(), 40);
    for (const Scheme *scheme : {&custom, &sourced}) {
        State state = hump();
        EXPECT(taho::count_steps(*scheme, state, 0.02).first == 1);
        taho::advance_steps(*scheme, state, 1);
        EXPECT(close(state.f(), after));
        taho::advance_steps(*scheme, state, 2);
        EXPECT(close(state.f(), later));
    }
}

void the_analysis_of_a_model() {
    const Model model = traffic();
    const State state = hump();
    EXPECT(close(analysis::dissipative_form(model).h, {4, 0, 0, 4.0 / 3}));
    const auto [u, z] = analysis::f_to_z(model, state.f());
    EXPECT(close(z, analysis::dissipative_variables(state)));
    EXPECT(close(u, state.u()) && close(analysis::z_to_f(model, u, z), state.f()));
    EXPECT(close(analysis::chapman_enskog(model, {0.25}).diffusion, {3.75}));
    EXPECT(!analysis::ed_violation(model, {0}, {1}));
    const auto violation = analysis::ed_violation(model, {0}, {2});
    EXPECT(violation && violation->velocity == 1 && violation->u == Values{2});
}

void the_analysis_of_a_scheme_and_of_a_solution() {
    const Scheme scheme(traffic(), TAHO_METHOD_STD, 0.1, 0.01);
    EXPECT(close(analysis::amplification(scheme, 0).first, {0.9925, 0.0025, 0.0075, 0.9975}));
    EXPECT(analysis::von_neumann(scheme).stable && close(analysis::long_wave(scheme).drift, {1}));
    EXPECT(!analysis::monotonicity_violation(scheme, {0}, {1}));
    EXPECT(analysis::monotonicity_violation(scheme, {0}, {2}));
    const double sharp =
        analysis::monotone_steps(Scheme(traffic(), TAHO_METHOD_TAHO, 0.1), {0}, {0.5}).dt_max;
    const double proved = analysis::monotone_bounds(traffic(), 0.1, {0}, {0.5}).dt_max;
    EXPECT(0 < proved && proved < sharp * (1 + 1e-8));
    EXPECT(sharp < taho::largest_step(traffic(), TAHO_METHOD_TAHO, 0.1) * (1 + 1e-5));

    const State state = hump();
    State moved = hump();
    moved.set_flux(state.u());
    EXPECT(close(moved.flux(), state.u()) && close(analysis::distance(state, moved), {0}));
    EXPECT(close(analysis::moments(state).mass, {4.0 / 3}));
    EXPECT(close(analysis::norm(state, TAHO_QUANTITY_U, TAHO_NORM_L1), {4.0 / 3}));
    const auto [c, gamma] = analysis::fit_decay({1, 4, 9}, {6, 3, 2});
    EXPECT(close({c, gamma}, {6, 0.5}));
}

} // namespace

void test_analysis() {
    models_and_coefficients();
    custom_schemes_and_host_arrays_reproduce_a_named_one();
    the_analysis_of_a_model();
    the_analysis_of_a_scheme_and_of_a_solution();
}
