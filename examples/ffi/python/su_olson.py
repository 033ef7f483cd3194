"""Radiation that heats a cold material, V = f[0]: the problem of B. Su and G. L. Olson (1997)."""
import matplotlib.pyplot as plt
import numpy as np
import taho
from scipy.special import roots_legendre

half, w = roots_legendre(16)  # on each half range, which suits the edge of the source
mu, w = np.r_[half - 1, half + 1] / 2, np.r_[w, w] / 2
exchange = np.block([[0, np.ones(32)], [w[:, None] / 2, np.zeros((32, 32))]]) - np.eye(33)
model = taho.Model.linear([0, *mu], np.full(33, 1 / 33), rate=0,
                          source=lambda f, x, t: exchange @ f,
                          fixed_source=lambda x: np.outer([0, *w / 2], x < 0.5))
state = taho.State.on(model, 0, 10, cells=800)
state.left.set_wall()  # the problem is even in x
taho.advance(taho.Scheme(model, "muscl", state.dx), state, 10)
plt.plot(state.x, state.f[1:].sum(0), state.x, state.f[0])
plt.show()
