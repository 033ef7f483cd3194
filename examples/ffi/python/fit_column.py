"""Recovers a column's rate of binding and its capacity from a noisy breakthrough curve."""
import matplotlib.pyplot as plt
import numpy as np
import taho
from numpy.typing import NDArray
from scipy.optimize import least_squares

t = np.linspace(0, 130, 131)


def outlet(rate: float, capacity: float) -> NDArray[np.float64]:
    """The capacity is what is bound over what is free, at equilibrium."""
    weights = np.array([capacity, 1]) / (capacity + 1)
    model = taho.Model.linear([0, 1 / 30], weights, rate=rate, diffusion=[0, 1e-4])
    solver = taho.Solver(model, 0, 0, 1, tolerance=1e-5)
    solver.left.set_inflow([1, 0], times=[0, 10])
    solver.right.set_outflow()
    return 30 * solver.right.history(t)


measured = outlet(5 / 3, 2 / 3) + np.random.default_rng(1).normal(0, 0.003, t.size)
# The differences that estimate the Jacobian must stand well above the solver's tolerance.
fit = least_squares(lambda p: outlet(*p) - measured, [1, 0.8], bounds=(0.1, 10), diff_step=1e-2,
                    xtol=1e-4)
print("rate {:.3f}, capacity {:.4f}".format(*fit.x))
plt.plot(t, measured, ".", t, measured + fit.fun)
plt.show()
