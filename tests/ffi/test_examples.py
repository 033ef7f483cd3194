"""Each Python example, run as a user would, against its reference or its exact solution."""
import runpy

import matplotlib.pyplot as plt
import numpy as np
import pytest
import taho
from numpy.testing import assert_array_equal
from scipy.optimize import brentq
from conftest import ROOT, reference

FOLDER = ROOT / "examples/ffi/python"
pytestmark = pytest.mark.filterwarnings("error", "ignore:.*(non-GUI|non-interactive)")


def run(name):
    """Its variables, and the curves that it drew."""
    plt.close("all")
    names = runpy.run_path(str(FOLDER / f"{name}.py"))
    return names, [(line.get_xdata(), line.get_ydata()) for line in plt.gca().lines]


def table(name):
    return np.loadtxt(ROOT / "tests/data/reference" / f"{name}.txt").T


def errors(name, curves):
    at, *values = table(name)
    return np.array([np.interp(at, *curve) - row for curve, row in zip(curves, values)])


def l1_error(curve, exact):
    """Against the exact solution's cell averages."""
    x, u = curve
    dx, within = x[1] - x[0], (np.arange(200) + 0.5) / 200 - 0.5
    return dx * np.abs(u - exact(x[:, None] + dx * within).mean(1)).sum()


def dam_break(deep, shallow, t):
    """Stoker's solution: a fan, a plateau of depth h, and a bore."""
    def speed(h):
        return 2 * (deep**0.5 - h**0.5)
    h = brentq(lambda h: speed(h) - (h - shallow) * ((1 / h + 1 / shallow) / 2)**0.5, shallow, deep)
    return lambda x: np.where(x > t * h * speed(h) / (h - shallow), shallow,
                              np.clip((2 * deep**0.5 - x / t) / 3, h**0.5, deep**0.5)**2)


def sod(x):
    """The density at t = 0.2, from the pressure p between the fan and the shock."""
    def speed(p):
        return 5 * 1.4**0.5 * (1 - p**(1 / 7))
    p = brentq(lambda p: speed(p) - (p - 0.1) * (20 / 3 / (p + 0.1 / 6))**0.5, 0.1, 1)
    shocked = 0.125 * (6 * p + 0.1) / (p + 0.6)
    fan = np.clip(5 / 6 - x / 0.2 / 6 / 1.4**0.5, p**(1 / 7), 1)**5
    return np.select([x < 0.2 * speed(p), x < 0.2 * speed(p) * shocked / (shocked - 0.125)],
                     [fan, shocked], 0.125)


def lane_drop(x):
    queue = (1 + 0.5**0.5) / 2
    return np.select([x < 1 - 0.4 - queue, x < 0], [0.4, queue], np.maximum(0.4, 0.5 - x))


@pytest.mark.parametrize("name", ["traffic", "breakthrough", "riemann"])
def test_the_solvers_examples_are_under_ten_lines(name):
    assert len((FOLDER / f"{name}.py").read_text(encoding="utf-8").splitlines()) < 10


def test_traffic():
    names, [(_, drawn)] = run("traffic")
    x, u = reference("jin_xin_traffic", 450)
    assert np.abs(names["state"].sample(x) - u).max() < 1e-4 * u.max()
    assert_array_equal(drawn, names["state"].u)


def test_breakthrough():
    assert np.abs(errors("column", run("breakthrough")[1])).max() < 1e-5 * table("column")[1].max()


def test_riemann():
    names, _ = run("riemann")
    x = np.linspace(-5, 5, 100_001)
    exact = dam_break(3, 1, 2)(x)
    assert np.abs(names["state"].sample(x)[0] - exact).sum() < 1e-3 * (exact - 1).sum()


def test_a_fit_recovers_the_rate_and_the_capacity():
    fit = run("fit_column")[0]["fit"]
    deviations = 0.003 * np.diag(np.linalg.inv(fit.jac.T @ fit.jac))**0.5  # that the noise allows
    assert (np.abs(fit.x - [5 / 3, 2 / 3]) < 3 * deviations).all()
    assert (deviations < 0.02 * fit.x).all()


def test_column():
    assert np.abs(errors("column", run("column")[1])).max() < 3.1e-4


def test_langmuir():
    curves = run("langmuir")[1]
    assert np.abs(errors("langmuir", curves)).sum() < 1.8e-3 * table("langmuir")[1:].sum()
    assert min(c.min() for _, c in curves) > -1e-6


def test_reed():
    state, (x, u) = run("reed")[0]["state"], table("reed")
    assert np.abs(state.sample(x) - u).mean() < 1.7e-4


def test_su_olson():
    state, (x, radiation) = run("su_olson")[0]["state"], table("su_olson")
    assert np.abs(state.sample_f(x)[1:].sum(0) - radiation).max() < 3.6e-4


def test_tumbling():
    state, (x, u) = run("tumbling")[0]["state"], table("tumbling")
    assert np.abs(state.sample(x) - u).max() < 2.3e-4 * u.max()
    assert taho.analysis.moments(state).mass == pytest.approx(np.pi**0.5 / 2)


@pytest.mark.parametrize("name, exact, bounds", [
    ("lane_drop", [lane_drop], [7.6e-3]), ("sod", [sod], [2.8e-3]),
    ("dam_breaks", [dam_break(3, 1, 2), dam_break(1, 0.01, 2)], [3.6e-2, 2.5e-2]),
    ("traffic_lights", [lambda x: np.clip(0.5 - x, 0, 1), lambda x: np.where(x < -0.4, 0.4, 1)],
     [2.6e-3, 1.7e-3])])
def test_shocks(name, exact, bounds):
    curves = run(name)[1]
    assert len(curves) == len(exact)
    assert (np.array([l1_error(*pair) for pair in zip(curves, exact)]) < bounds).all()
