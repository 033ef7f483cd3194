"""Media, inflow tables and histories, against closed forms."""
import gc
import pickle
import weakref

import numpy as np
import pytest
import taho
from numpy.testing import assert_allclose, assert_array_equal
from conftest import traffic
from taho import Piecewise, Term


def pair(**terms):
    """Two components, each shared evenly between λ = ∓1."""
    return taho.Model.linear([-1, 1], [np.eye(2) / 2] * 2, **terms)


def ring(model, t, dt=0.0, method="muscl"):
    """A uniform state, in which only the local terms act."""
    state = taho.State.on(model, 0, 1, 8)
    state.set_periodic()
    state.u = np.ones(state.u.shape)
    taho.advance(taho.Scheme(model, method, state.dx, dt), state, t)
    return state


def decay(f, x, t):
    return -2 * t * f


def narrowing(u, x):
    return (1 - x / 2) * u


@pytest.mark.parametrize("name", ["rate", "absorption"])
@pytest.mark.parametrize("given, cells", [
    (3, [[3, 3], [3, 3]]), ([0, 3], [[0, 0], [3, 3]]), (lambda x: 3, [[3, 3], [3, 3]]),
    (lambda x: 4 * x, [[1, 3], [1, 3]]), (lambda x: [4 * x, 2], [[1, 3], [2, 2]]),
    (Piecewise([0.25], [[4, 0], [2, 8]]), [[3, 2], [4, 8]])])
def test_a_coefficient_is_a_number_an_array_or_a_function(name, given, cells):
    model = pair(**{name: given})
    assert model.terms == Term[name.upper()]
    assert_allclose(getattr(taho.State.on(model, 0, 1, 2), name), cells)
    setattr(model, name, None)
    assert not model.terms and getattr(model, name) is None


def test_a_fixed_source_and_diffusion_spread_over_the_velocities():
    model = pair(fixed_source=lambda x: np.array([x, 2 * x]), diffusion=[0, 0.5])
    assert model.terms == Term.FIXED_SOURCE | Term.DIFFUSION
    assert_allclose(taho.State.on(model, 0, 1, 2).fixed_source, [[[0.25, 0.75], [0.5, 1.5]]] * 2)
    assert_array_equal(model.diffusion, [[0, 0.5]] * 2)


@pytest.mark.parametrize("wrong, error, text", [
    (lambda: pair(sigma=1), TypeError, "'sigma'.*absorption"),
    (lambda: pair(rate=-1), taho.ArgumentError, "-1"),
    (lambda: pair(rate=[1, 2, 3]), taho.ArgumentError, r"rate has shape \(3,\)"),
    (lambda: pair(source=1), TypeError, "source is 1"),
    (lambda: pair(rate=[1, 2]).rate.fill(0), ValueError, "read-only"),
    (lambda: taho.State.on(pair(rate=lambda x: x - 0.5), 0, 1, 4), taho.CallbackError, "x = 0"),
    (lambda: taho.State.on(pair(rate=lambda x: 1 / 0), 0, 1, 4), ZeroDivisionError, "zero"),
    (lambda: taho.State.on(pair(), 1, 0, 4), taho.ArgumentError, "x_max"),
    (lambda: taho.Scheme(pair(diffusion=1), "taho", 0.1), taho.UnsupportedError, "MUSCL"),
    (lambda: taho.Model.jin_xin_varying(2, lambda u, x: [u[1], u[0]]), ValueError, "rest="),
    (lambda: Piecewise([1, 0], [1, 2, 3]), taho.ArgumentError, "edges"),
    (lambda: Piecewise([0], [1, 2, 3]), taho.ArgumentError, "one more"),
    (lambda: ring(pair(), 0).left.set_inflow(abs, times=[0]), taho.ArgumentError, "times")])
def test_wrong_terms(wrong, error, text):
    with pytest.raises(error, match=text):
        wrong()


def test_absorption_and_sources_act_and_their_mass_is_counted():
    state = ring(pair(absorption=[1, 2], fixed_source=[0, 0.5]), 1, 0.01)
    assert_allclose(state.u[:, 0], [np.exp(-1), (1 + np.exp(-2)) / 2], rtol=1e-4)
    assert_allclose(state.added, state.u[:, 0] - 1)
    assert_allclose(ring(pair(source=decay), 1, 0.01).u, np.exp(-1), rtol=1e-4)


def test_a_stiff_source_does_not_limit_the_step():
    model = pair(source=lambda f, x, t: 1e6 * (x - f), stiff=True)
    assert model.stiff and Term.STIFF_SOURCE in model.terms
    state = ring(model, 1)
    assert_allclose(state.u, [2 * state.x] * 2, atol=1e-4)


def test_maxwellians_that_depend_on_x():
    first = taho.Model.jin_xin_varying(2, narrowing)
    second = taho.Model.from_maxwellian_varying(
        [-2, 2], lambda u, x: [u / 2 - narrowing(u, x) / 4, u / 2 + narrowing(u, x) / 4])
    for model in first, second, pickle.loads(pickle.dumps(first)):
        assert_allclose(model.flux([[1], [2]], x=[0, 1, 2]), [[1, 0.5, 0], [2, 1, 0]], atol=1e-15)
        assert_allclose(model.maxwellian(2, x=1), [0.75, 1.25])
    assert_allclose(pair().maxwellian([2, 4], x=[0, 1, 2]), [[[1] * 3, [2] * 3]] * 2)


@pytest.mark.parametrize("inflow, options, mass", [
    (0.5, {}, 1), ([7, 0.5], {}, 1), ([1, 0], {"times": [0.5, 0.55]}, 0.05),
    ([[7, 7], [0, 1]], {"times": [0, 1], "interpolation": "ramps"}, 1.5), (lambda t: t, {}, 2)])
def test_an_inflow_brings_its_mass_and_a_history_sees_it_leave(inflow, options, mass):
    model = taho.Model.linear([-1, 1], [0.5, 0.5], rate=0)
    state = taho.State.on(model, 0, 1, 10)
    state.left.set_inflow(inflow, **options)
    state.right.start_history()
    taho.advance(taho.Scheme(model, "muscl", state.dx), state, 2)
    t, flux, lengths = state.right.history
    assert state.left.crossed == pytest.approx(mass)
    assert flux @ lengths == pytest.approx(-state.right.crossed) and flux.max() > 0.05
    assert_allclose(state.right.sample_history([t[:6], t[-6:]]), [flux[:6], flux[-6:]], atol=1e-14)
    state.right.clear_history()
    with pytest.raises(taho.ArgumentError):
        state.right.history


@pytest.mark.parametrize("steps", [1, 2, 3])
def test_a_callbacks_rows_are_never_mistaken_for_its_points(steps):
    def fed(model, inflow):
        state = taho.State.on(model, 0, 1, 10)
        state.left.set_inflow(inflow)
        taho.advance_steps(taho.Scheme(model, "muscl", 0.1, 0.02), state, steps)
        return state.left.crossed / state.t
    beam = taho.Model.linear([-1, 1], [0.5, 0.5], rate=0)
    assert fed(beam, lambda t: np.array([7, 3])) == pytest.approx(3)
    assert fed(beam, lambda t: t) == pytest.approx(0.01 * steps)
    beams = taho.Model.linear([-1, 1, 2], [np.eye(2) / 3] * 3, rate=0)
    assert_allclose(fed(beams, lambda t: [1, t]), [3, 0.03 * steps])


def test_a_medium_its_ends_and_its_history_are_pickled():
    model = pair(rate=Piecewise([0.5], [1, 9]), absorption=0.1, source=decay, diffusion=1e-3)
    scheme, state = taho.Scheme(model, "muscl", 0.1), taho.State.on(model, 0, 1, 10)
    model.rate = lambda x: x  # too late for them
    state.left.set_inflow([[1, 0], [0, 2]], times=[0, 0.8])
    state.right.start_history()
    taho.advance_steps(scheme, state, 5)
    twin = pickle.loads(pickle.dumps(state))
    taho.advance_many(scheme, [state, twin], 2, threads=2)
    assert_array_equal(twin.f, state.f)
    assert_array_equal(twin.right.history.flux, state.right.history.flux)
    assert_array_equal(twin.added, state.added)


def test_a_term_lives_as_long_as_a_handle_can_call_it():
    model = pair(source=lambda f, x, t: -f)
    watch, state = weakref.ref(model.source), ring(model, 0)
    scheme = taho.Scheme(model, "muscl", 0.125)
    model.source = None
    gc.collect()
    taho.advance(scheme, state, 1)
    assert_allclose(state.u, np.exp(-1), rtol=0.01)
    del scheme, state
    gc.collect()
    assert not watch()


def test_f_and_the_flux_are_sampled_at_points_of_any_shape():
    state, x = taho.State.on(traffic(), 0, 1, 20), np.array([[0.31, 0.5], [0.62, 0.7]])
    state.f = [state.x, 3 * state.x]
    assert_allclose(state.sample_f(x), [x, 3 * x])
    assert_allclose(state.sample_flux(x), 2.1 * 2 * x)
    assert state.breaks.shape == (0,)


def test_update_f_keeps_the_order_that_setting_f_loses():
    def run(touch):
        state = taho.State.on(model, -10, 10, 200)
        state.init_u(lambda x: np.exp(-x * x) / 2)
        for _ in range(40):
            taho.advance_steps(scheme, state, 1)
            touch(state)
        return state.u

    model = taho.Model.jin_xin(2.1, [0, 1, -1], tau=0.01)
    scheme = taho.Scheme(model, "kinetic2", 0.1)
    plain = run(lambda state: None)
    assert_allclose(run(lambda state: state.update_f(state.f)), plain, atol=1e-13)
    assert np.abs(run(lambda state: setattr(state, "f", state.f)) - plain).max() > 1e-3
    assert "update_f" in taho.State.f.__doc__
