"""Models and data that the Python tests share."""
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import taho

ROOT = Path(__file__).parents[2]


def reference(name, t):
    rows = np.loadtxt(ROOT / "tests/data/reference" / f"{name}.txt")
    rows = rows[rows[:, 0] == t]
    return rows[:, 1], rows[:, 2:1 + rows.shape[1] // 2].T.squeeze()


def hump(x):
    return np.maximum(0, 1 - x * x)


def bump(x):
    return np.exp(1 - 1 / np.maximum(1 - x * x, 1e-3))


def traffic():
    return taho.Model.jin_xin(2.1, [0, 1, -1])


def water():
    return taho.Model.jin_xin(
        2.5, lambda u: [u[1], u[1]**2 / u[0] + u[0]**2 / 2], rest=[1, 0.3],
        jacobian=lambda u: [[0, 1], [u[0] - (u[1] / u[0])**2, 2 * u[1] / u[0]]])


def start(model, method="taho", cells=201):
    state = taho.State(model, cells, -0.05 * (cells - 1), 0.1)
    state.init_u(hump)
    return taho.Scheme(model, method, 0.1, 1 / 64), state


def finish(model, t=2, method="taho", cells=201):
    scheme, state = start(model, method, cells)
    taho.advance(scheme, state, t)
    return state


def python(*arguments, **variables):
    """Runs another Python, with more environment variables."""
    return subprocess.run([sys.executable, *arguments], env={**os.environ, **variables}, text=True,
                          capture_output=True, timeout=300)
