"""Sod's shock tube: Euler's equations for u = (ρ, ρv, E), with γ = 1.4."""
import matplotlib.pyplot as plt
import numpy as np
import taho
from numpy.typing import NDArray


def flux(u: NDArray[np.float64]) -> list[NDArray[np.float64]]:
    v, p = u[1] / u[0], 0.4 * (u[2] - u[1]**2 / u[0] / 2)
    return [u[1], u[1] * v + p, (u[2] + p) * v]


model = taho.Model.jin_xin(2.3, flux, rest=[1, 0, 2.5], tau=1e-9)
state = taho.State.on(model, -0.5, 0.5, cells=400)
state.init_u(taho.Piecewise([0], [[1, 0, 2.5], [0.125, 0, 0.25]]))
state.right.set_outflow()
taho.advance(taho.Scheme(model, "muscl", state.dx), state, 0.2)
plt.plot(state.x, state.u[0])
plt.show()
