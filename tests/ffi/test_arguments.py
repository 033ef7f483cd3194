"""Arrays of any layout are taken, and wrong arguments are refused before they reach C."""
import errno
import warnings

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


@pytest.mark.parametrize("layout", [
    np.array, np.asfortranarray, lambda f: np.moveaxis(np.moveaxis(f, -1, 0).copy(), 0, -1)])
@pytest.mark.parametrize("in_place", [False, True])
def test_many_steps_on_the_callers_arrays(layout, in_place):
    model = water()
    model.source = lambda f, x, t: -t * np.cos(np.pi * x) * f
    state = taho.State.on(model, 3, 5, 40)
    state.set_periodic()
    state.init_u(lambda x: [1 + 0.2 * np.sin(np.pi * x), 0.3])
    scheme, state.t = taho.Scheme(model, "muscl", state.dx), 0.5
    ghosts = scheme.ghost_cells(4)
    f = layout(np.pad(state.f, [(0, 0), (0, 0), (ghosts, ghosts)], "wrap"))
    out = f if in_place else np.zeros_like(f)
    crossed = scheme.advance(f, out, 4, x0=state.x0, t=state.t)
    taho.advance_steps(scheme, state, 4)
    assert_allclose(out[..., ghosts:-ghosts], state.f, atol=1e-13)
    assert_allclose(crossed[0], -crossed[1], atol=1e-13)
    with pytest.raises(taho.ArgumentError, match="ghosts"):
        scheme.advance(f, out, 4, ghosts=ghosts - 1)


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


HIDDEN = np.ma.masked_greater([0.1, 0.2, 999.0], 1)


class Variable:
    """As netCDF4's are."""

    def __array__(self, dtype=None, copy=None):
        return HIDDEN


@pytest.mark.parametrize("use", [
    lambda state: setattr(state, "u", HIDDEN),
    lambda state: setattr(state, "u", Variable()),
    lambda state: setattr(state, "u", list(HIDDEN)),
    lambda state: setattr(state, "f", [HIDDEN, HIDDEN]),
    lambda state: setattr(state, "t", np.ma.array(3.0, mask=True)),
    lambda state: state.set_threads(np.ma.array(3, mask=True)),
    lambda state: state.sample(HIDDEN),
    lambda state: state.init_u(lambda x: np.ma.masked_greater(x, 0.1)),
    lambda state: state.init_f(lambda x: [0, np.ma.sqrt(x - 0.1)]),
    lambda state: taho.advance_many(start(traffic())[0], [state], np.ma.array(3.0, mask=True)),
    lambda state: taho.Model.jin_xin(2, HIDDEN),
    lambda state: taho.Model.jin_xin(2, lambda u: u, rest=[HIDDEN[0], HIDDEN[2]]),
    lambda state: taho.analysis.fit_decay([1, 2, 3], HIDDEN)])
def test_masked_entries_are_never_taken_for_data(use):
    state = taho.State(traffic(), 3, 0, 0.1)
    with pytest.raises(taho.ArgumentError, match="masked"):
        use(state)
    assert not state.f.any() and state.t == 0


def test_a_mask_over_nothing_that_is_used_is_harmless():
    scheme, state = start(traffic(), cells=3)
    state.u = np.ma.masked_greater([0.1, 0.2, 0.3], 1)
    assert list(state.u) == [0.1, 0.2, 0.3]
    state.left.set_inflow(lambda t: [np.ma.masked_all(t.shape), 1])  # that row leaves
    taho.advance(scheme, state, 1)
    assert state.left.crossed > 1


@pytest.mark.parametrize("make, name, hint", [
    (traffic, "Tau", "did you mean 'tau'"), (traffic, "relaxation_time", "no attribute"),
    (lambda: start(traffic())[0], "ISA", "'isa'"), (lambda: start(traffic())[1], "U", "'u'"),
    (lambda: start(traffic())[1], "init_u", "is a method"),
    (lambda: start(traffic())[1].left, "inflow", "'set_inflow'"),
    (lambda: taho.Coefficients(traffic(), 0.1), "rho", "no attribute"),
    (lambda: taho.Solver(traffic(), abs, -1, 1, 0.1), "Budget", "'budget'")])
def test_a_misspelt_attribute_gets_a_warning_and_is_kept(make, name, hint):
    thing = make()
    with pytest.warns(UserWarning, match=hint) as caught:
        setattr(thing, name, 0.01)
    assert getattr(thing, name) == 0.01 and caught[0].filename == __file__


def test_a_subclass_has_attributes_of_its_own():
    class Labelled(taho.State):
        pass
    state = Labelled(traffic(), 3, 0, 1)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        state.label, state.t = "first", 2
        with pytest.raises(UserWarning, match="'t'"):
            state.T = 3


@pytest.mark.parametrize("make, k", [
    (lambda: taho.Model.jin_xin(2, lambda u: [u[1], u[0]]), 2),
    (lambda: taho.Model.jin_xin(2, lambda u: (lambda h, q: [q, q * q / h])(*u)), 2),
    (lambda: taho.Model.jin_xin(2, lambda u: np.eye(3) @ u), 3),
    (lambda: taho.Model.from_maxwellian([-1, 1], lambda u: [[u[0] / 2, u[1] / 2]] * 2), 2)])
def test_a_system_without_a_rest_state_is_told_so(make, k):
    with pytest.raises(taho.ArgumentError, match=f"takes {k} components.* rest="):
        make()


def test_a_scalar_flux_keeps_its_own_error():
    with pytest.raises(IndexError):
        taho.Model.jin_xin(2, lambda u: u * [][0])


def test_a_file_error_is_also_pythons_own(tmp_path):
    state = start(traffic())[1]
    with pytest.raises(FileNotFoundError, match="absent") as caught:
        taho.checkpoint.load(traffic(), tmp_path / "absent")
    assert isinstance(caught.value, taho.FileError) and caught.value.status == taho.Status.ERROR_IO
    assert (caught.value.errno, caught.value.filename) == (errno.ENOENT, str(tmp_path / "absent"))
    with pytest.raises(IsADirectoryError):
        taho.checkpoint.save(state, tmp_path)
    with pytest.raises(taho.FileError) as caught:
        taho.checkpoint.inspect(tmp_path / ("long" * 100))
    assert caught.value.errno == errno.ENAMETOOLONG
