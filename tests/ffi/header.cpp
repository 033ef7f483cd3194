// The C++ header's ownership and exceptions.
#include "expect.hpp"

#include <chrono>
#include <iostream>

namespace {

double traffic(double u) {
    return u - u * u;
}

double hump(double x) {
    return std::max(0.0, 1 - x * x);
}

State start(const Model &model) {
    State state(model, 401, -20, 0.1);
    state.init_u(hump);
    return state;
}

Values run(const Model &model) {
    State state = start(model);
    taho::advance(Scheme(model, TAHO_METHOD_TAHO_D, 0.1), state, 5);
    return state.u();
}

void every_form_of_a_model_agrees() {
    const auto maxwellian = [](size_t points, const double *u, double *M) {
        for (size_t j = 0; j < points; j++) {
            M[j] = (u[j] - traffic(u[j]) / 2) / 2;
            M[points + j] = u[j] - M[j];
        }
    };
    const Values exact = run(Model::jin_xin(2, {0, 1, -1}));
    EXPECT(close(exact, run(Model::from_flux(2, traffic))));
    EXPECT(
        close(exact, run(Model::from_flux(2, traffic, {0}, [](double u) { return 1 - 2 * u; }))));
    EXPECT(close(exact, run(Model::from_maxwellian({-2, 2}, maxwellian))));
}

void failures_are_errors() {
    const Model model = Model::jin_xin(2, {0, 1});
    State state = start(model);
    EXPECT(status_of([] { Model::jin_xin(1, {0, 2}); }) == TAHO_ERROR_MODEL);
    EXPECT(status_of([&] { Scheme(model, TAHO_METHOD_STD, 0.1, 1); }) == TAHO_ERROR_UNSTABLE);
    EXPECT(status_of([&] { state.set_u({1, 2}); }) == TAHO_ERROR_ARGUMENT);
    EXPECT(status_of([&] { state.init_f(hump); }) == TAHO_ERROR_ARGUMENT);
    EXPECT(status_of([&] { state.init_u({}); }) == TAHO_ERROR_ARGUMENT);
    EXPECT(status_of([&] { taho::call(taho_state_set_threads, state, 0); }) == TAHO_ERROR_ARGUMENT);
}

// With two threads the flux throws only on the second, for which the caller dawdles.
void an_exception_comes_back_once_and_the_run_goes_on(size_t threads) {
    std::atomic<bool> armed{false};
    const auto caller = std::this_thread::get_id();
    const Model model = Model::from_flux(2, [&](double u) {
        const bool helper = std::this_thread::get_id() != caller;
        if (armed && threads > 1 && !helper)
            std::this_thread::sleep_for(std::chrono::microseconds(100));
        if (armed && helper == (threads > 1) && armed.exchange(false))
            throw Stop();
        return traffic(u);
    });
    const Scheme scheme(model, TAHO_METHOD_TAHO_D, 0.1);
    State state = start(model);
    state.set_threads(threads);
    taho::call(taho_state_set_tiling, state, 64, 4);
    taho::advance(scheme, state, 1);
    armed = true;
    EXPECT(stops([&] { taho::advance(scheme, state, 5); }));
    EXPECT(state.time() >= 1 && state.time() < 5);
    taho::advance(scheme, state, 5);
    EXPECT(state.u() == run(model));
}

void observers_and_progress_stop_by_throwing() {
    const Model model = Model::jin_xin(2, {0, 1, -1});
    const Scheme scheme(model, TAHO_METHOD_TAHO, 0.1, 0.025);
    State state = start(model);
    Values seen;
    EXPECT(stops([&] {
        taho::advance(scheme, state, {1, 2, 3}, [&](const State &now) {
            seen.push_back(now.time());
            if (seen.size() == 2)
                throw Stop();
        });
    }));
    EXPECT(seen == Values({1, 2}));
    state.set_progress([](double /*t*/, double /*t_end*/) { throw Stop(); }, 40);
    EXPECT(stops([&] { taho::advance(scheme, state, 9); }));
    EXPECT(state.time() == 3);
    EXPECT(stops([&] {
        taho::solve(
            model, [](double /*x*/) -> double { throw Stop(); }, -1, 1, 1, 1e-2);
    }));
}

void handles_keep_their_lambdas() {
    auto level = std::make_shared<double>(0.25);
    const std::weak_ptr<double> watch = level;
    {
        auto [scheme, state] = [level = std::move(level)] {
            const Model model = Model::from_flux(1, [level](double u) { return *level * u; });
            State first(model, 10, 0, 0.1);
            first.set_inflow(TAHO_SIDE_LEFT, [level](size_t points, const double *, double *f) {
                std::fill_n(f, 2 * points, *level * 0.625);
            });
            first.set_ghost(TAHO_SIDE_RIGHT, [level](double, const double *, double *outside) {
                outside[0] = *level * 0.375;
                outside[1] = *level * 0.625;
            });
            return std::pair(Scheme(model, TAHO_METHOD_STD, 0.1), first.clone());
        }();
        taho::advance(scheme, state, 100);
        EXPECT(close(state.u(), Values(state.x().size(), 0.25)));
        state.set_f(Values(state.f().size(), 1));
        EXPECT(state.sample({0.5}) == Values{2});
    }
    EXPECT(watch.expired());
}

void a_model_copied_from_a_handle_outlives_it() {
    const auto make = [] {
        return Model::from_flux(2, [one = Values{1}](double u) { return one[0] * traffic(u); });
    };
    const Model of_state = start(make()).model();
    const Model of_scheme = Scheme(make(), TAHO_METHOD_STD, 0.1).model();
    const Model of_solver = taho::Solver(make(), hump, -1, 1, 1e-3).model();
    const Values expected = run(make());
    EXPECT(run(of_state) == expected && run(of_scheme) == expected && run(of_solver) == expected);
    EXPECT(Scheme(of_state, TAHO_METHOD_STD, start(of_state).dx()).dt() == 0.025);
}

void a_solver_outlives_its_model_and_keeps_its_best_result() {
    taho::Solver solver(Model::from_flux(2, traffic), hump, -1, 1, 1e-3);
    solver.set_threads(2);
    solver.advance(100);
    EXPECT(solver.time() == 100);
    EXPECT(solver.estimate() <= 1e-3 && solver.state().regrid(50, 0, 1).time() == 100);

    taho::Solver starved(Model::jin_xin(2, {0, 1}), hump, -1, 1, 1e-9);
    starved.set_method(TAHO_METHOD_KINETIC2);
    starved.set_budget(1e5);
    EXPECT(status_of([&] { starved.advance(20); }) == TAHO_ERROR_TOLERANCE);
    EXPECT(starved.estimate() > 1e-9 && starved.state().time() == 20);
    starved.set_progress([](double /*t*/, double /*t_end*/) { throw Stop(); });
    EXPECT(stops([&] { starved.advance(30); }));
}

} // namespace

int main() try {
    every_form_of_a_model_agrees();
    failures_are_errors();
    an_exception_comes_back_once_and_the_run_goes_on(1);
    an_exception_comes_back_once_and_the_run_goes_on(2);
    observers_and_progress_stop_by_throwing();
    handles_keep_their_lambdas();
    a_model_copied_from_a_handle_outlives_it();
    a_solver_outlives_its_model_and_keeps_its_best_result();
    test_media();
    test_analysis();
    std::cout << "The C++ header passed its tests.\n";
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
