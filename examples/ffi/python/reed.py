"""Neutrons in five layers, one of them a void, by 8 ordinates: W. H. Reed's problem (1971)."""
import matplotlib.pyplot as plt
import numpy as np
import taho
from scipy.special import roots_legendre

(mu, w), edges = roots_legendre(8), [2, 3, 5, 6]
model = taho.Model.linear(mu, w / 2, rate=taho.Piecewise(edges, [0, 0, 0, 0.9, 0.9]),
                          absorption=taho.Piecewise(edges, [50, 5, 0, 0.1, 0.1]),
                          fixed_source=taho.Piecewise(edges, np.outer([50, 0, 0, 1, 0], w / 2)))
state = taho.State.on(model, 0, 8, cells=640)
state.left.set_wall()
state.right.set_inflow(0)  # a vacuum
taho.advance(taho.Scheme(model, "muscl", state.dx), state, 100)
plt.plot(state.x, state.u)
plt.show()
