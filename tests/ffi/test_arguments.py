"""Arrays of any layout are taken, and wrong arguments are refused before they reach C."""
import copy
import pickle

import numpy as np
import pytest
import taho
from numpy.testing import assert_allclose, assert_array_equal
from conftest import start, traffic, water

U = np.arange(1.0, 11).reshape(2, 5)


@pytest.mark.parametrize("u", [
    U.tolist(), U.astype(int), U.astype(np.float32), U.astype(">f8"), np.asfortranarray(U),
    np.repeat(U, 2, 1)[:, ::2], U[:, ::-1].copy()[:, ::-1],
    np.frombuffer(b"." + U.tobytes(), offset=1).reshape(2, 5)])
def test_any_real_array_is_taken(u):
    state = taho.State(water(), 5, 0, 1)
    state.u = u
    assert_array_equal(state.u, U)


@pytest.mark.parametrize("u, error, text", [
    (U.T, ValueError, r"u has shape \(5, 2\); it must have \(2, 5\)"),
    (U.ravel(), ValueError, "shape"), (1.0, ValueError, "shape"), (U * np.nan, ValueError, "nan"),
    (U + 1j, TypeError, "complex"), (U.astype(str), TypeError, "real"), (None, TypeError, "None")])
def test_other_arrays_are_refused(u, error, text):
    state = taho.State(water(), 5, 0, 1)
    with pytest.raises(error, match=text):
        state.u = u
    assert_array_equal(state.u, [[1] * 5, [0.3] * 5])


@pytest.mark.parametrize("wrong, error, text", [
    (lambda: taho.State(traffic(), -1, 0, 1), ValueError, "cells is -1"),
    (lambda: taho.State(traffic(), 2**64 + 5, 0, 1), ValueError, "cells"),
    (lambda: taho.State(traffic(), 5.0, 0, 1), TypeError, "integer"),
    (lambda: taho.State(start(traffic())[0], 5, 0, 1), TypeError, "must be a Model"),
    (lambda: taho.advance_steps(*start(traffic())[::-1], 1), TypeError, "Scheme and a State"),
    (lambda: taho.advance(*start(traffic()), "1"), TypeError, "real"),
    (lambda: taho.advance(start(traffic())[0], taho.State(water(), 5, 0, 0.1), 1),
     taho.MismatchError, "differ"),
    (lambda: taho.Scheme(traffic(), "upwind", 1), ValueError, "kinetic2"),
    (lambda: taho.Model.jin_xin(1, [0, 2]), taho.ModelError, "."),
    (lambda: taho.Model.jin_xin(2, lambda u: None), TypeError, "result of flux is None"),
    (lambda: taho.Model.jin_xin(2, lambda u: u[0], rest=[0, 0]), ValueError, "result of flux"),
    (lambda: taho.Model.jin_xin(2, lambda u: u * np.nan), taho.CallbackError, "nan"),
    (lambda: taho.Model.linear([-1, 1], np.ones((3, 2, 2))), ValueError, "weights"),
    (lambda: water().flux([1, 2, 3]), ValueError, "begin with"),
    (lambda: taho.Raw(0), ValueError, "null"),
    (lambda: taho.Raw("flux"), TypeError, "address"),
    (lambda: start(traffic())[1].init_u(3), TypeError, "callable"),
    (lambda: start(traffic())[1].u.fill(0), ValueError, "read-only"),
    (lambda: pickle.dumps(traffic()), TypeError, "pickle"),
    (lambda: copy.copy(start(traffic())[0]), TypeError, "Scheme"),
])
def test_wrong_arguments(wrong, error, text):
    with pytest.raises(error, match=text):
        wrong()


@pytest.mark.parametrize("target", [
    lambda f: np.zeros_like(f), lambda f: np.zeros_like(f, order="F"), lambda f: f,
    lambda f: np.zeros((2, 2 * f.shape[1]))[:, ::2]])
def test_stepping_the_callers_arrays(target):
    scheme, state = start(traffic())
    f = np.pad(state.f, [(0, 0), (1, 1)])
    out = target(f)
    assert_array_equal(scheme.step(f, out), [0, 0])
    taho.advance_steps(scheme, state, 1)
    assert_allclose(out, np.pad(state.f, [(0, 0), (1, 1)]), atol=1e-15)
    with pytest.raises(ValueError):
        scheme.step(f, out[:, 1:])


def test_one_failure_in_a_sweep_stops_no_other():
    (scheme, wild), (_, tame) = start(traffic()), start(traffic())
    wild.u = 1e100 * wild.u
    with pytest.raises(taho.BlowUpError, match="problem 0") as caught:
        taho.advance_many([scheme, scheme], [wild, tame], [1, 2], threads=2)
    assert caught.value.statuses == [taho.Status.ERROR_BLOW_UP, taho.Status.OK]
    assert wild.t < 0.1 and tame.t == 2 and abs(wild.failure[0]) < 2


@pytest.mark.parametrize("name", ["k", "m"])
def test_the_numbers_that_size_the_arrays_cannot_be_changed(name):
    for handle in traffic(), *start(traffic()):
        with pytest.raises(AttributeError):
            setattr(handle, name, 1)
