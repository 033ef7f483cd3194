"""A road whose speed halves at x = 0: a queue grows backwards from there."""
import matplotlib.pyplot as plt
import taho

speed = taho.Piecewise([0], [1, 0.5])
model = taho.Model.jin_xin_varying(1.05, lambda u, x: speed(x) * u * (1 - u), rest=0.4, tau=1e-9)
state = taho.State.on(model, -1, 1, cells=400)
taho.advance(taho.Scheme(model, "muscl", state.dx), state, 1)
plt.plot(state.x, state.u)
plt.show()
