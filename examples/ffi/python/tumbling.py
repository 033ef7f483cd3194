"""Bacteria between two walls, which run and tumble at a rate that varies with x."""
import matplotlib.pyplot as plt
import numpy as np
import taho

model = taho.Model.linear([-1, 1], [0.5, 0.5], rate=lambda x: 1000 * (1 + 0.8 * np.sin(2 * x)))
state = taho.State.on(model, -2, 2, cells=400)
state.init_u(lambda x: np.exp(-4 * x**2))
state.left.set_wall()
state.right.set_wall()
taho.advance(taho.Scheme(model, "kinetic2", state.dx), state, 100)
plt.plot(state.x, state.u)
plt.show()
