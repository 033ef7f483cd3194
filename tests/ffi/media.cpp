// Media, ends, histories and checkpoints from C++, against closed forms.
#include "expect.hpp"

namespace {

Model pair() {
    return Model::linear({-1, 1}, {0.5, 0.5});
}

// What enters [0, 1] on the left leaves on the right a time 1 later, weakened by 1/e.
Model beam() {
    Model model = pair();
    model.set_rate(0);
    model.set_absorption([](double x) { return 2 * x; });
    return model;
}

void a_coefficient_is_a_number_an_array_or_a_lambda() {
    Model model = pair();
    model.set_rate([](double x) { return 4 * x; });
    model.set_absorption(3);
    model.set_fixed_source(Values{1, 2});
    model.set_diffusion({0, 0.5});
    const State state = State::on(model, 0, 1, 2);
    EXPECT(close(state.rate(), {1, 3}) && close(state.absorption(), {3, 3}));
    EXPECT(close(state.fixed_source(), {1, 1, 2, 2}) && model.diffusion() == Values({0, 0.5}));
    EXPECT(model.has(TAHO_TERM_RATE) && !model.has(TAHO_TERM_SOURCE));
    model.set_rate(taho::Function());
    EXPECT(!model.has(TAHO_TERM_RATE));
    EXPECT(status_of([&] { model.set_fixed_source([](double x) { return x; }); }) != TAHO_OK);
    EXPECT(status_of([&] { model.set_rate(-1); }) == TAHO_ERROR_ARGUMENT);
    model.set_rate([](double /*x*/) -> double { throw Stop(); });
    EXPECT(stops([&] { State::on(model, 0, 1, 2); }));
}

void a_source_lives_as_long_as_a_handle_can_call_it() {
    auto level = std::make_shared<double>(3);
    const std::weak_ptr<double> watch = level;
    Model model = pair();
    model.set_source(
        [level = std::move(level)](double, size_t points, const double *, const double *f,
                                   double *r) {
            for (size_t j = 0; j < 2 * points; j++)
                r[j] = 1e6 * (*level - f[j]);
        },
        true);
    {
        const Scheme scheme(model, TAHO_METHOD_MUSCL, 0.25);
        State state = State::on(model, 0, 1, 4);
        model.set_source([](double, size_t, const double *, const double *, double *) {});
        state.set_periodic();
        taho::advance_steps(scheme, state, 8);
        EXPECT(close(state.u(), Values(4, 6), 1e-4) && close(state.added(), {6}, 1e-4));
    }
    EXPECT(watch.expired());
}

void maxwellians_depend_on_x() {
    const Model first = Model::from_varying_flux(2, [](double u, double x) { return u * (1 - x); });
    const Model second = Model::from_varying_maxwellian(
        {-2, 2}, [](size_t points, const double *x, const double *u, double *M) {
            for (size_t j = 0; j < points; j++) {
                M[j] = u[j] * (1 + x[j]) / 4;
                M[points + j] = u[j] - M[j];
            }
        });
    EXPECT(close(first.flux({2, 4}, {0.5, 2}), {1, -4}));
    EXPECT(close(first.maxwellian({2, 4}, {0.5, 2}), second.maxwellian({2, 4}, {0.5, 2})));
    EXPECT(status_of([&] { (void)first.flux({2, 4}, {0.5}); }) == TAHO_ERROR_ARGUMENT);
}

void a_table_and_a_history_go_through_a_checkpoint() {
    const Model model = beam();
    State state = State::on(model, 0, 1, 200);
    const Scheme scheme(model, TAHO_METHOD_MUSCL, state.dx());
    state.set_inflow_table(TAHO_SIDE_LEFT, {0, 1}, {0, 0, 1, 0});
    state.set_inflow_constant(TAHO_SIDE_RIGHT);
    state.start_history(TAHO_SIDE_RIGHT);
    taho::advance(scheme, state, 0.8);
    EXPECT(close(state.sample_f({0.5}), {0, std::exp(-0.25)}, 1e-3));
    EXPECT(close(state.sample_flux({0.5}), state.sample({0.5})) && state.breaks().empty());

    taho::checkpoint::save(state, "header.taho");
    const auto bytes = taho::checkpoint::to_bytes(state);
    EXPECT(taho::checkpoint::inspect("header.taho").t == 0.8);
    EXPECT(taho::checkpoint::inspect_bytes(bytes).cells == state.cells());
    State loaded = taho::checkpoint::load(model, "header.taho");
    State copied = taho::checkpoint::from_bytes(model, bytes);
    std::vector<taho::Problem> problems{
        {&scheme, &state, 3}, {&scheme, &loaded, 3}, {&scheme, &copied, 3}};
    taho::advance_many(problems, 2);
    const taho::History history = state.history(TAHO_SIDE_RIGHT);
    EXPECT(history.flux == loaded.history(TAHO_SIDE_RIGHT).flux && copied.f() == state.f());
    EXPECT(close(state.sample_history(TAHO_SIDE_RIGHT, {1.5, 2.5}), {std::exp(-1), 0}, 1e-3));
    EXPECT(close(state.crossed(TAHO_SIDE_LEFT), {1}) && history.lengths[0] == scheme.dt());
    EXPECT(status_of([&] { state.set_inflow_table(TAHO_SIDE_LEFT, {0, 1}, {1}); }) != TAHO_OK);
}

void a_missing_file_has_its_code() {
    std::error_code code;
    try {
        taho::checkpoint::inspect("absent");
    } catch (const taho::Error &error) {
        code = error.code();
    }
    EXPECT(code == std::errc::no_such_file_or_directory);
}

void a_solver_takes_ends_and_gives_histories() {
    const auto empty = [](double /*x*/) { return 0.0; };
    State result = [&] {
        taho::Solver solver(beam(), empty, 0, 1, 1e-4);
        solver.set_inflow(TAHO_SIDE_LEFT,
                          [power = Values{3}](size_t n, const double *t, double *f) {
                              for (size_t j = 0; j < n; j++)
                                  f[j] = f[n + j] = std::pow(t[j], power[0]);
                          });
        solver.set_outflow(TAHO_SIDE_RIGHT);
        EXPECT(close(solver.history(TAHO_SIDE_RIGHT, {0.5, 2}), {0, std::exp(-1)}, 1e-4));
        solver.advance(1);
        return solver.state();
    }();
    taho::advance(Scheme(result.model(), TAHO_METHOD_MUSCL, result.dx()), result, 2);
    EXPECT(close(result.crossed(TAHO_SIDE_LEFT), {4}, 0.3));

    Model road = Model::jin_xin(1.1, {0, 1, -1});
    road.set_tau(1e-9);
    taho::Solver light(
        road, [](double x) { return x < 0 ? 1.0 : 0.0; }, -1, 1, 1e-2);
    light.set_far_state(TAHO_SIDE_LEFT, {1});
    light.set_norm(TAHO_NORM_L1);
    light.set_breaks({0});
    light.advance(1);
    EXPECT(light.norm() == TAHO_NORM_L1 && close(light.state().sample({-9, 0.5}), {1, 0.25}, 2e-2));
}

} // namespace

void test_media() {
    a_coefficient_is_a_number_an_array_or_a_lambda();
    a_source_lives_as_long_as_a_handle_can_call_it();
    maxwellians_depend_on_x();
    a_table_and_a_history_go_through_a_checkpoint();
    a_missing_file_has_its_code();
    a_solver_takes_ends_and_gives_histories();
}
