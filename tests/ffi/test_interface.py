"""Each part of the Python package, against reference solutions and closed forms."""
import copy
import gc

import numpy as np
import pytest
import taho
from numpy.testing import assert_allclose, assert_array_equal
from conftest import bump, finish, hump, reference, start, traffic, water
from taho import analysis, checkpoint


def error_of(state, name, rest=0):
    x, u = reference(name, state.t)
    return np.abs(state.sample(x) - u).max() / np.abs(u.T - rest).max()


def test_a_system_with_python_callbacks_meets_the_reference():
    state = taho.solve(water(), lambda x: [1 + 0.3 * bump(x), 0.3], -1, 1, 200, 1e-3)
    assert error_of(state, "shallow_water", [1, 0.3]) < 1e-3


def test_a_solver_goes_on_from_data_off_equilibrium():
    model = taho.Model.linear([-1, 1], [0.5, 0.5], tau=0.2)
    solver = taho.Solver(model, lambda x: [0, hump(x)], -1, 1, 1e-4, gives_f=True, detail=0.1)
    for t in 50, 450:
        state = solver.advance(t)
        assert error_of(state, "linear_alpha0") < 1e-4 and solver.estimate <= 1e-4
    assert_allclose(analysis.moments(state).mass + solver.dropped, 4 / 3, rtol=1e-9)
    assert solver.statistics.updates > solver.statistics.cells > solver.statistics.attempts > 0


def test_a_missed_tolerance_carries_the_best_result():
    with pytest.raises(taho.ToleranceError) as caught:
        taho.Solver(traffic(), hump, -1, 1, 1e-9, budget=1e6).advance(50)
    assert 1e-9 < error_of(caught.value.state, "jin_xin_traffic") < caught.value.estimate


def test_the_monotone_mode_keeps_densities_positive():
    assert taho.Solver(traffic(), hump, -1, 1, 5e-2, monotone=True).advance(20).f.min() >= 0


def test_a_solver_gives_its_settings_and_each_setter_changes_only_its_own():
    solver = taho.Solver(traffic(), hump, -1, 1, 0.1, monotone=True, budget=1e8)
    assert (solver.method, solver.detail, solver.threads) == (taho.Method.KINETIC2, None, 1)
    solver.set_method("std")
    solver.set_detail(1e-3)
    solver.set_threads(2)
    assert (solver.tolerance, solver.method, solver.monotone, solver.budget, solver.detail,
            solver.threads) == (0.1, taho.Method.STD, True, 1e8, 1e-3, 2)
    assert solver.advance(0.5).t == solver.t == 0.5


def test_a_state_gives_its_settings_and_its_ends():
    state = taho.State(water(), 3, 0, 0.1)
    state.set_tiling(64, 4)
    state.left.set_fixed([2, 0])
    state.right.set_wall([1, -1])
    assert (state.threads, state.tiling) == (1, (64, 4))
    assert_array_equal([state.left.u, state.right.parity], [[2, 0], [1, -1]])


@pytest.mark.parametrize("make", [
    lambda model: taho.State(model, 3, 0, 0.1), lambda model: taho.Scheme(model, "std", 0.1),
    lambda model: taho.Solver(model, hump, -1, 1, 0.1)])
def test_a_model_copied_from_a_handle_outlives_it(make):
    model = make(water()).model
    gc.collect()
    assert_allclose(model.flux([2, 1]), [1, 2.5])


def test_the_three_velocity_model_meets_the_reference():
    model = taho.Model.three_velocity(2.1, 0.1, [0, 1, -1])
    assert error_of(taho.solve(model, bump, -1, 1, 50, 1e-3), "three_velocity") < 1e-3


POWERS = np.array([[0, 1.1, 1], [0, 3.1, -1]]) / 4.2


@pytest.mark.parametrize("make", [
    lambda: taho.Model.jin_xin(2.1, lambda u: u - u * u),
    lambda: taho.Model.polynomial([-2.1, 2.1], POWERS),
    lambda: taho.Model.polynomial([-2.1, 2.1], np.stack([POWERS] * 2, 1), breaks=[0.5]),
    lambda: taho.Model.from_maxwellian([-2.1, 2.1], lambda u: POWERS @ [u**0, u, u * u],
                                       jacobian=lambda u: POWERS @ [0 * u, u**0, 2 * u]),
    lambda: copy.copy(traffic()),
])
def test_every_form_of_a_model_agrees(make):
    assert_allclose(finish(make(), method="roe").f, finish(traffic(), method="roe").f, atol=1e-13)


def test_a_model_evaluates_points_of_any_shape():
    model = water()
    h, q = u = np.random.default_rng(1).uniform(1, 2, (2, 3, 4))
    flux = np.array([q, q * q / h + h * h / 2])
    assert_allclose(model.flux(u), flux)
    assert_allclose(model.maxwellian(u), [(u - flux / 2.5) / 2, (u + flux / 2.5) / 2])
    assert_allclose(model.jacobian(u)[1, 1, 0], (h - (q / h)**2) / 5)
    assert traffic().flux(0.5) == pytest.approx(0.25) and traffic().flux([]).shape == (0,)
    model.tau, model.rest = 3, (2, 0)
    assert (model.tau, list(model.rest), list(model.velocities)) == (3, [2, 0], [-2.5, 2.5])


def test_the_coefficients_are_those_of_the_theorem():
    speeds, w, rho, u = np.array([-2, 2]), np.array([0.25, 0.75]), 0.25, np.array([0.5, 2])
    found = taho.Coefficients(taho.Model.jin_xin(2, [0, 1]), rho, q=[3, 3])
    g = -(3 - rho * (4 - (speeds - 1)**2)) / (speeds - 1) / 2
    slope = g * w + rho / 2 * (speeds - 1) * w
    assert_allclose([found.a, found.p, found.c], [1, 4, -rho / 2])
    assert_allclose([found.w, found.g], [w, g])
    assert_allclose(found.gamma(u), np.outer(slope, u))
    assert_allclose(found.gamma_jacobian(u), np.outer(slope, [1, 1]))
    assert_allclose(found.c_function(u), -rho / 2 * np.outer(w, u))


def test_custom_schemes_reproduce_a_named_one():
    model = traffic()
    roe, _ = start(model, "roe")
    assert (roe.method, roe.dx, roe.dt, list(roe.q)) == (taho.Method.ROE, 0.1, 1 / 64, [2.1, 2.1])
    for source in {}, {"mu": roe.beta}, {"b": roe.b}:
        _, state = start(model)
        taho.advance(taho.Scheme.custom(model, 0.1, 1 / 64, beta=roe.beta, **source), state, 2)
        assert_allclose(state.f, finish(model, method="roe").f, atol=1e-13)


def test_instruction_sets_and_the_largest_step():
    dt = taho.largest_step(traffic(), "std", 0.1)
    scheme = taho.Scheme(traffic(), "std", 0.1, dt)
    for scheme.isa in taho.available_isas():
        assert scheme.isa in taho.available_isas()
    scheme.isa = "baseline"
    assert scheme.isa == taho.Isa.BASELINE
    with pytest.raises(taho.UnstableError):
        taho.Scheme(traffic(), "std", 0.1, 1.01 * dt)


def test_boundaries_balance_the_mass():
    scheme, state = start(traffic(), cells=21)
    before = analysis.moments(state).mass
    state.left.set_inflow(lambda t: [0, 0.1 * t])
    state.right.set_wall()
    taho.advance(scheme, state, 2)
    assert state.right.crossed == pytest.approx(0, abs=1e-14)
    state.left.set_fixed(0.2)
    state.right.set_outflow()
    twin = state.copy()
    twin.right.set_ghost(lambda t, edge: edge)
    taho.advance_many(scheme, [state, twin], 4, threads=2)
    assert_allclose(twin.f, state.f, atol=1e-13)
    assert_allclose(analysis.moments(state).mass - before, state.left.crossed + state.right.crossed)
    state.set_periodic()
    assert state.right.kind == taho.Boundary.PERIODIC
    state.left.set_rest()
    assert state.right.kind == taho.Boundary.REST


def test_values_times_and_observers():
    scheme, state = start(traffic())
    state.init_f(lambda x: [x, 1], "points")
    assert_allclose(state.flux, 2.1 * (1 - state.x), atol=1e-13)
    state.u = hump(state.x)
    state.flux, state.t = 0 * state.x, 1
    assert_allclose(state.f, [hump(state.x) / 2] * 2, atol=1e-15)
    assert taho.count_steps(scheme, state, 2 + 1 / 128) == (64, 1 / 128)
    taho.advance_steps(scheme, state, 64)
    assert taho.advance_observed(scheme, state, [2, 3, 5], lambda now: now.t) == [2, 3, 5]
    heard = []
    taho.advance(scheme, state, 7, progress=lambda *times: heard.append(times), interval=64)
    assert heard == [(6, 7), (7, 7)] and state.failure is None
    coarse = state.regrid(201, -20, 0.2, "positive")
    assert_allclose(analysis.moments(coarse).mass, analysis.moments(state).mass)


def test_checkpoints(tmp_path):
    state, path = finish(traffic()), tmp_path / "état.taho"
    checkpoint.save(state, path)
    data = checkpoint.to_bytes(state)
    assert data == path.read_bytes()
    assert checkpoint.inspect(path) == checkpoint.inspect_bytes(data) == (1, 2, 201, -10, 0.1, 2)
    assert_array_equal(checkpoint.load(traffic(), str(path)).f, state.f)
    assert_array_equal(checkpoint.from_bytes(traffic(), bytearray(data)).f, state.f)
    with pytest.raises(taho.FormatError):
        checkpoint.from_bytes(traffic(), data[:-1])
    with pytest.raises(OSError):
        checkpoint.load(traffic(), tmp_path / "absent")
    with pytest.raises(ValueError):
        checkpoint.save(state, f"{path}\0more")


def test_analysis_of_a_model():
    model, state = traffic(), finish(traffic())
    form = analysis.dissipative_form(model)
    assert_allclose(form.d @ np.diag(model.velocities) @ form.d_inverse, form.a)
    assert_allclose(form.d.T @ form.d, form.h, atol=1e-14)
    u, z = analysis.f_to_z(model, state.f)
    assert_allclose(z[0], (state.flux - u) / np.sqrt(2.1**2 - 1), atol=1e-14)
    assert_allclose(analysis.dissipative_variables(state), z, atol=1e-14)
    assert_allclose(analysis.z_to_f(model, u, z), state.f, atol=1e-14)
    assert_allclose(analysis.chapman_enskog(model, 0.25), [0.5, 2.1**2 - 0.25])
    assert analysis.ed_violation(model, 0, 1, hessian=lambda u: 2) is None
    assert analysis.ed_violation(model, 0, 2)[:2] == (1, 2)


def test_analysis_of_a_scheme():
    model = traffic()
    scheme = taho.Scheme(model, "std", 0.1, 0.01)
    theta, speeds, w = 0.7, model.velocities, taho.Coefficients(model, 1).w
    transport = 0.21 * (1 - np.exp(-1j * theta * np.sign(speeds)))
    assert_allclose(analysis.amplification(scheme, theta),
                    np.diag(0.99 - transport) + 0.01 * np.outer(w, [1, 1]))
    assert analysis.von_neumann(scheme) == (True, pytest.approx(1), 0)
    wave = analysis.long_wave(scheme)
    assert_allclose([wave.drift, wave.diffusion - 0.1 * wave.excess], [1, 2.1**2 - 1])
    assert analysis.monotonicity_violation(scheme, 0, 1) is None
    assert analysis.monotonicity_violation(scheme, 0, 2).condition == taho.Monotonicity.SOURCE
    sharp = analysis.monotone_steps(taho.Scheme(model, "taho", 0.1), 0, 0.5)
    bounds = analysis.monotone_bounds(model, 0.1, 0, 0.5)
    assert sharp[0] <= bounds.dt_min < bounds.dt_max <= sharp[1] * (1 + 1e-8)


def test_analysis_of_a_solution():
    state, later = finish(traffic()), finish(traffic(), 3)
    assert_allclose(analysis.moments(state).centre, np.average(state.x, weights=state.u))
    assert_allclose(analysis.norm(state, "f", "l1"), 0.1 * np.abs(state.f).sum(1))
    assert_allclose(analysis.distance(state, later), np.abs(state.u - later.u).max())
    assert_allclose(analysis.fit_decay([1, 4, 9], [6, 3, 2]), [6, 0.5])
