"""Errors, models, schemes and states cross to other processes."""
import copy
import multiprocessing
import pickle

import numpy as np
import pytest
import taho
from numpy.testing import assert_array_equal
from conftest import finish, hump, start, traffic


def again(thing):
    return pickle.loads(pickle.dumps(thing))


def flux(u):
    return u - u * u


def maxwellian(u):
    return [(u - flux(u) / 2.1) / 2, (u + flux(u) / 2.1) / 2]


def feed(t):
    return 0.1


def mirror(t, edge):
    return edge[::-1]


class Scaled:
    def __init__(self, factor):
        self.factor = factor

    def __call__(self, u):
        return self.factor * flux(u)


class Labelled(taho.State):
    pass


@pytest.mark.parametrize("make", [
    traffic, lambda: taho.Model.jin_xin(2.1, flux), lambda: taho.Model.jin_xin(2.1, Scaled(0.5)),
    lambda: taho.Model.three_velocity(2.1, 0.1, [0, 1, -1]),
    lambda: taho.Model.linear([-1, 2], [0.25, 0.75]),
    lambda: taho.Model.polynomial([-2, 2], [[[0, 0.25]] * 2, [[0, 0.75]] * 2], breaks=[0.5]),
    lambda: taho.Model.from_maxwellian([-2.1, 2.1], maxwellian)])
@pytest.mark.parametrize("method", ["taho", "kinetic2"])
def test_a_pickled_run_goes_on_equal_to_the_bit(make, method):
    model = make()
    model.tau, model.rest = 0.5, 0.01
    scheme, state = start(model, method, 21)
    model.tau = 7  # too late for the scheme and the state
    state.left.set_inflow(feed)
    state.right.set_ghost(mirror)
    state.set_threads(2)
    state.set_tiling(64, 4)
    taho.advance(scheme, state, 0.5)
    twin_scheme, twin = again((scheme, state.copy()))
    taho.advance(scheme, state, 1)
    taho.advance(twin_scheme, twin, 1)
    assert_array_equal(twin.f, state.f)
    assert (twin.left.crossed, twin.threads, twin.tiling) == (state.left.crossed, 2, (64, 4))
    assert (again(model).tau, again(state.model).tau, again(model).rest) == (7, 0.5, 0.01)


def test_a_pickle_has_the_values_that_were_given_and_not_later_ones():
    powers, beta = np.array([0.0, 1, -1]), start(traffic(), "roe")[0].beta.copy()
    scheme = taho.Scheme.custom(taho.Model.jin_xin(2.1, powers), 0.1, 1 / 64, beta=beta, mu=beta)
    scheme.isa = "baseline"
    powers[:], beta[:] = 0, 0
    for twin in again(scheme), copy.copy(scheme), copy.deepcopy(scheme):
        assert twin.isa == taho.Isa.BASELINE and twin.model.flux(0.5) == pytest.approx(0.25)
        assert_array_equal(twin.b([0.1, 0.7]), scheme.b([0.1, 0.7]))


def test_a_subclass_and_its_attributes_survive():
    state = Labelled(traffic(), 3, 0, 1)
    state.label, state._note = "first", 2
    twin = again(state)
    assert (type(twin), twin.label, twin._note) == (Labelled, "first", 2)


def test_what_cannot_be_pickled_is_refused_until_it_is_replaced():
    state = start(traffic())[1]
    state.left.set_inflow(lambda t: [0, 1])
    with pytest.raises((pickle.PicklingError, AttributeError), match="lambda"):
        pickle.dumps(state)
    state.left.set_wall()
    assert again(state).left.kind == taho.Boundary.WALL
    with pytest.raises(TypeError, match="address"):
        pickle.dumps(taho.Raw(4096))


def half_way(model):
    return finish(model, 1)


def miss(named):
    model = taho.Model.jin_xin(2.1, flux if named else lambda u: flux(u))
    taho.Solver(model, lambda x: hump(x), -1, 1, 1e-15, budget=1e5).advance(50)


def test_results_and_errors_leave_a_worker(tmp_path):
    model = taho.Model.jin_xin(2.1, flux)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        state = pool.apply(half_way, [model])
        with pytest.raises(taho.ToleranceError) as named:
            pool.apply(miss, [True])
        with pytest.raises(taho.ToleranceError) as nameless:
            pool.apply(miss, [False])
        with pytest.raises(FileNotFoundError) as absent:
            pool.apply(taho.checkpoint.inspect, [tmp_path / "absent"])
    taho.advance(start(model)[0], state, 2)  # a scheme that never left
    assert_array_equal(state.f, finish(model).f)
    assert named.value.status == taho.Status.ERROR_TOLERANCE and nameless.value.state is None
    assert named.value.estimate == nameless.value.estimate > 1e-15
    assert_array_equal(taho.checkpoint.from_bytes(model, nameless.value.saved).u,
                       named.value.state.u)
    assert absent.value.errno == 2 and "absent" in absent.value.filename
