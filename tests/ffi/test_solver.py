"""The solver's ends, far states, norms and histories, against closed forms."""
import gc
import pickle
import weakref

import numpy as np
import pytest
import taho
from numpy.testing import assert_allclose, assert_array_equal
from conftest import traffic


def beam(tolerance=1e-4, **options):
    """What enters [0, 1] on the left leaves on the right a time 1 later, weakened by 1/e."""
    model = taho.Model.linear([-1, 1], [0.5, 0.5], rate=0, absorption=1)
    solver = taho.Solver(model, 0, 0, 1, tolerance, **options)
    solver.right.set_outflow()
    return solver


def test_a_history_takes_times_of_any_shape_and_order():
    solver, t = beam(), np.array([[3, 0.5], [2, 3]])
    solver.left.set_inflow(lambda t: np.sin(t)**4)
    assert_allclose(solver.right.history(t), (t > 1) * np.sin(t - 1)**4 / np.e, atol=1e-4 / np.e)
    assert solver.estimate <= 1e-4 and solver.right.history([]).shape == (0,)


def test_a_missed_history_carries_the_best_flux():
    solver = beam(1e-14, budget=1e5)
    solver.left.set_inflow([0, 1], times=[0, 1], interpolation="ramps")
    with pytest.raises(taho.ToleranceError) as caught:
        solver.right.history([3, 1.5])
    error = pickle.loads(pickle.dumps(caught.value))
    assert_allclose(error.flux, [1 / np.e, 0.5 / np.e], atol=0.01)
    assert error.estimate > 1e-14


def test_a_result_keeps_the_inflow_that_it_was_made_with():
    def inflow(t):
        return t * t
    solver, watch = beam(1e-2), weakref.ref(inflow)
    solver.left.set_inflow(inflow)
    solver.advance(0.5)
    solver.left.set_inflow(0)
    del inflow
    gc.collect()
    assert watch()
    solver.advance(1)
    gc.collect()
    assert not watch()


def test_far_states_give_a_travelling_wave():
    """With no flux, λ² u' = F(u) = u − u², and the front stands still."""
    def front(x):
        return 1 / (1 + np.exp(-x / 1.5**2))
    state = taho.solve(taho.Model.jin_xin(1.5, [0, 1, -1]),
                       lambda x: [front(x) / 2] * 2, -50, 50, 10, 1e-4, far=(0, 1), gives_f=True)
    assert_allclose(state.sample(np.arange(-60, 60)), front(np.arange(-60, 60)), atol=1e-4)
    assert (state.right.kind, state.right.u) == (taho.Boundary.FIXED, 1)


@pytest.mark.parametrize("ends", [
    lambda solver: solver.set_periodic(),
    lambda solver: (solver.left.set_wall(), solver.right.set_wall())])
def test_a_closed_interval_evens_out(ends):
    solver = taho.Solver(taho.Model.linear([-1, 1], [0.5, 0.5]), taho.Piecewise([0.25], [4, 0]),
                         0, 1, 1e-3, norm="l1")
    ends(solver)
    assert solver.norm == taho.Norm.L1
    assert_allclose(solver.advance(30).sample([0.1, 0.9]), 1, atol=2e-3)


def test_fixed_ends_hold_a_constant():
    solver = taho.Solver(traffic(), 0.25, 0, 1, 1e-3)
    solver.left.set_fixed(0.25)
    solver.right.set_fixed(0.25)
    assert_allclose(solver.advance(3).u, 0.25, rtol=1e-3)


def test_breaks_are_stated_and_followed():
    model, edges = taho.Model.linear([-1, 1], [0.5, 0.5]), [0.5, 0.5 + 1e-7]
    state = taho.solve(model, taho.Piecewise(edges, [1, 2, 1]), 0, 1, 0, 1e-3)
    assert_array_equal(state.sample([0.4, 0.5 + 5e-8]), [1, 2])
    state = taho.solve(model, 1, 0, 1, 0.125, 1e-4)
    assert_allclose(state.breaks, [-0.125, 0.125, 0.875, 1.125])


@pytest.mark.parametrize("options, error, text", [
    ({"far": 1}, taho.ArgumentError, "two states"), ({"far": [1, [2, 3]]}, ValueError, "shape"),
    ({"norm": "l2"}, taho.UnsupportedError, 'L2.*norm="l1"'),
    ({"nrom": "l1"}, TypeError, "nrom")])
def test_wrong_options(options, error, text):
    with pytest.raises(error, match=text):
        taho.solve(traffic(), 0, -1, 1, 1, 1e-2, **options)
